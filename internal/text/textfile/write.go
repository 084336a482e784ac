package textfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

const maxLinks = 40

// WriteAtomic creates or replaces a file so that, whatever happens, it holds
// either all of its old bytes or all of data. It follows symbolic links, keeps
// the permissions, and refuses a file that is read-only or not regular. Its
// error is an *fs.PathError.
func WriteAtomic(path string, data []byte) error {
	target, old, err := resolve(path)
	if err == nil {
		err = replace(target, old, data)
	}
	if err != nil {
		return pathError("write", path, err)
	}
	return nil
}

// resolve follows links, even to a file that is not there yet; info is then nil.
func resolve(path string) (target string, info fs.FileInfo, err error) {
	for range maxLinks {
		info, err := os.Lstat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return path, nil, nil
		case err != nil:
			return "", nil, err
		case info.Mode().IsRegular() && info.Mode().Perm()&0o222 == 0:
			return "", nil, fs.ErrPermission
		case info.Mode().IsRegular():
			return path, info, nil
		case info.Mode()&fs.ModeSymlink == 0:
			return "", nil, ErrNotRegular
		}
		link, err := os.Readlink(path)
		if err != nil {
			return "", nil, err
		}
		if !filepath.IsAbs(link) {
			// Not filepath.Join: it would cancel a ".." against a folder that is itself a link.
			dir, _ := filepath.Split(path)
			link = dir + link
		}
		path = link
	}
	return "", nil, errors.New("too many levels of symbolic links")
}

func replace(path string, old fs.FileInfo, data []byte) error {
	dir, _ := filepath.Split(path)
	temp, err := os.OpenFile(dir+".tapir-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	err = fill(temp, old, data)
	if closeErr := temp.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
	}
	return err
}

func fill(file *os.File, old fs.FileInfo, data []byte) error {
	if old != nil {
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if _, err := file.Write(data); err != nil {
		return err
	}
	return file.Sync()
}
