//go:build !js

package storage

// UsualDisk returns the place of the player's files for the game with an id.
func UsualDisk(id string) Disk {
	folder, err := UsualFolder(id)
	if err != nil {
		return Unusable{err}
	}
	return Folder(folder)
}
