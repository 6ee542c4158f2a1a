// Package atomicfile replaces files so that a reader, or a crash, finds either
// the old content or the new, and never a part of one.
package atomicfile

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// ErrChanged means that somebody else wrote to the file, which is left as it is.
var ErrChanged = errors.New("the file changed after it was read")

// Write gives the file at path the content data, creating it if need be. An
// existing file keeps its mode, and a symbolic link stays a link.
func Write(path string, data []byte) error {
	return replace(path, data, func(string) error { return nil })
}

// Rewrite is like Write, but fails with ErrChanged unless the file still holds old.
func Rewrite(path string, old, data []byte) error {
	return replace(path, data, func(target string) error {
		now, err := os.ReadFile(target)
		if errors.Is(err, fs.ErrNotExist) || err == nil && !bytes.Equal(now, old) {
			return ErrChanged
		}
		return err
	})
}

// replace writes data beside the file and renames it into place, if allow,
// which is asked at the last moment, agrees.
func replace(path string, data []byte, allow func(target string) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
		}
	}()
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	old, err := replaceable(target)
	if err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(target), ".yil-synth-"+rand.Text())
	if err = create(temporary, data, old); err == nil {
		err = allow(target)
	}
	if err == nil {
		err = os.Rename(temporary, target)
	}
	if err != nil {
		_ = os.Remove(temporary) // it may never have been made
	}
	return err
}

// followLinks returns the file that path stands for, which need not exist.
func followLinks(path string) (string, error) {
	target, err := filepath.EvalSymlinks(path)
	if !errors.Is(err, fs.ErrNotExist) {
		return target, err
	}
	link, err := os.Readlink(path)
	if err != nil {
		return path, nil // not a link: a new file
	}
	if !filepath.IsAbs(link) {
		link = filepath.Join(filepath.Dir(path), link)
	}
	return followLinks(link)
}

// replaceable describes the file at path, or returns nil if there is none. A
// rename would replace even a device or a read-only file, so those are refused.
func replaceable(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	return info, file.Close()
}

// create writes a new file, with the owner and mode of old unless that is nil.
func create(path string, data []byte, old fs.FileInfo) (err error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if old != nil {
		keepOwner(file, old)
		if err := file.Chmod(old.Mode()); err != nil {
			return err
		}
	}
	if _, err := file.Write(data); err != nil {
		return err
	}
	return file.Sync()
}

// withoutPath drops the name of the temporary file from an error.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
