package content

import (
	"image"
	"image/draw"
	"path"
)

// icon reads the manifest's icon: the path of a picture, or else the name of a sprite, whose first frame it is.
func (b *builder) icon(v *Value) image.Image {
	file := b.path(v)
	if b.Files.top(file) != nil {
		var picture Sprite
		if err := b.decodePicture(&picture, file); err != nil {
			b.log.Errorf(v.At, "%s can't be the icon: %v", b.Files.Shown(file), cause(err))
		}
		return picture.Image
	}
	if _, isSprite := b.Sprites[file]; !isSprite && path.Ext(file) != "" {
		b.log.Errorf(v.At, "there is no picture `%s`", file).Suggest(b.nearest(file, b.Files.Names()))
		return nil
	}
	sprite := b.Sprites[lookUp(b, v, spritesFolder, ".png", b.Sprites).Name]
	if sprite == nil || sprite.Image == nil {
		return nil
	}
	icon := image.NewNRGBA(image.Rectangle{Max: sprite.FrameSize})
	draw.Draw(icon, icon.Rect, sprite.Image, sprite.Frame(0).Min, draw.Src)
	return icon
}
