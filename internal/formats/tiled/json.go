package tiled

import (
	"strings"

	"github.com/tapir/tapir/internal/formats/jsontext"
	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/text/source"
)

// parseJSON returns the element that a file would be in XML. Old files do not say what kind they are.
func (r *Reader) parseJSON(file *source.File, kind string) *element {
	root, problem := jsontext.Parse(file)
	if problem != nil {
		r.Report(problem)
		return nil
	}
	members := root.Index()
	if stated := members["type"].Text(); stated != "" && stated != kind || kind == "map" && members["layers"].Kind() != jsontext.Array {
		return nil
	}
	return r.convert(kind, root, 0)
}

// The names that XML has for the items of JSON's arrays, and for its types of layer.
var (
	itemNames  = map[string]string{"tilesets": "tileset", "objects": "object", "layers": "layer"}
	layerNames = map[string]string{"objectgroup": "objectgroup", "imagelayer": "imagelayer", "group": "group"}
)

func (r *Reader) newElement(name string, v jsontext.Value) *element {
	r.Take(tilemap.PartQuota, 1, v.At)
	return &element{name: name, at: v.At}
}

// part returns a child, which it makes if there is none.
func (r *Reader) part(e *element, name string, v jsontext.Value) *element {
	child := e.child(name)
	if child == nil {
		child = r.newElement(name, v)
		e.children = append(e.children, child)
	}
	return child
}

func (r *Reader) convert(name string, object jsontext.Value, depth int) *element {
	e := r.newElement(name, object)
	if depth > tilemap.MaxDepth+4 {
		r.Errorf(object.At, "this is nested too deep: the limit is %d", tilemap.MaxDepth)
	}
	add := func(to *element, name string, v jsontext.Value) {
		if !r.Failed() {
			to.children = append(to.children, r.convert(name, v, depth+1))
		}
	}
	addAll := func(to *element, name string, list jsontext.Value) {
		for item := range list.Items() {
			add(to, name, item)
		}
	}
	members := 0
	for key, v := range object.Members() {
		if members++; r.Failed() || members > jsontext.MaxMembers {
			break
		}
		switch key {
		case "tilesets", "objects", "layers":
			addAll(e, itemNames[key], v)
		case "tileset", "object", "objectgroup", "tileoffset", "text":
			add(e, key, v)
		case "animation":
			addAll(r.part(e, key, v), "frame", v)
		case "tiles", "tileproperties":
			addAll(e, "tile", v)
			r.convertOldTiles(e, key, v, depth)
		case "properties":
			r.convertProperties(e, v, depth)
		case "chunks":
			addAll(r.part(e, "data", v), "chunk", v)
		case "data":
			data := e
			if name != "chunk" {
				data = r.part(e, key, v)
			}
			if data.text, data.listed = v.Text(), v.Kind() == jsontext.Array; data.listed {
				data.text = strings.Trim(data.text, "[]")
			}
		case "encoding", "compression":
			r.part(e, "data", v).set(key, v.Text())
		case "image":
			picture := r.part(e, key, v)
			picture.at = v.At
			picture.set("source", v.Text())
		case "imagewidth", "imageheight":
			r.part(e, "image", v).set(strings.TrimPrefix(key, "image"), v.Text())
		case "transparentcolor":
			r.part(e, "image", v).set("trans", v.Text())
		case "ellipse", "capsule", "point":
			if v.Text() == "true" {
				r.part(e, key, v)
			}
		case "polygon", "polyline":
			var points strings.Builder
			for point := range v.Items() {
				points.WriteString(point.Get("x").Text() + "," + point.Get("y").Text() + " ")
			}
			r.part(e, key, v).set("points", points.String())
		default:
			if v.Kind() < jsontext.Array {
				e.set(key, v.Text())
			}
		}
	}
	if other := layerNames[e.get("type")]; name == "layer" && other != "" {
		e.name = other
	}
	return e
}

// convertOldTiles reads tiles, or their properties, from an object that has their ids as keys, as before Tiled 1.2.
func (r *Reader) convertOldTiles(set *element, key string, tiles jsontext.Value, depth int) {
	for id, v := range tiles.Members() {
		if r.Failed() {
			return
		}
		var tile *element
		if key == "tiles" {
			tile = r.convert("tile", v, depth+1)
		} else {
			tile = r.newElement("tile", v)
			r.convertProperties(tile, v, depth)
		}
		tile.set("id", id)
		set.children = append(set.children, tile)
	}
}

// convertProperties reads a list of properties, or an object of them as old maps and the members of a class have.
func (r *Reader) convertProperties(owner *element, v jsontext.Value, depth int) {
	list := r.part(owner, "properties", v)
	for item := range v.Items() {
		if r.Failed() {
			return
		}
		list.children = append(list.children, r.convertValue("property", item.Get("name").Text(), item, item.Get("value"), depth))
	}
	for name, value := range v.Members() {
		if r.Failed() {
			return
		}
		list.children = append(list.children, r.convertValue("property", name, value, value, depth))
	}
}

func (r *Reader) convertValue(kind, name string, whole, value jsontext.Value, depth int) *element {
	e := r.newElement(kind, whole)
	e.set("name", name)
	switch value.Kind() {
	case jsontext.String:
		if whole.Get("type").Text() == "color" {
			e.set("type", "color")
		}
	case jsontext.Bool:
		e.set("type", "bool")
	case jsontext.Number:
		e.set("type", "float")
	case jsontext.Array, jsontext.Object:
		if depth > 2*tilemap.MaxDepth {
			r.Errorf(value.At, "this is nested too deep: the limit is %d", tilemap.MaxDepth)
		} else if value.Kind() == jsontext.Object {
			e.set("type", "class")
			r.convertProperties(e, value, depth+1)
		}
		e.set("type", "list") // a class keeps the type that it has
		for item := range value.Items() {
			if !r.Failed() {
				e.children = append(e.children, r.convertValue("item", "", item, item.Get("value"), depth+1))
			}
		}
		return e
	}
	e.set("value", value.Text())
	return e
}
