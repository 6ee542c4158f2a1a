package driver

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/infer"
)

// ReadAll reads to the end, or until it has more than [diag.Decode] accepts, so
// that an endless input is refused and not swallowed.
func ReadAll(r io.Reader) ([]byte, error) {
	return io.ReadAll(io.LimitReader(r, diag.MaxFileSize+1))
}

// ReadFile is [ReadAll] for a file. Its error is an [fs.PathError].
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := ReadAll(file)
	return data, errors.Join(err, file.Close())
}

// ReadImport reads from the disk a file that another imports. The path is
// relative to the importing file.
func ReadImport(from *diag.Source, path string) (*diag.Source, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(from.Name), path)
	}
	data, err := ReadFile(path)
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, pathError.Err)
	} else if err != nil {
		return nil, err
	}
	src, diagnostics := diag.Decode(path, data)
	for _, d := range diagnostics {
		if d.Class.IsError() {
			return nil, fmt.Errorf("%s: %s", path, d.Message)
		}
	}
	return src, nil
}

// imports remembers what a file imported. The file is loaded again for each
// answer that is judged, and must then see the same libraries.
type imports map[importKey]imported

type importKey struct{ from, path string }

type imported struct {
	source *diag.Source
	err    error
}

func (m imports) record(importer infer.Importer) infer.Importer {
	return func(from *diag.Source, path string) (*diag.Source, error) {
		src, err := importer(from, path)
		m[importKey{from.Name, path}] = imported{src, err}
		return src, err
	}
}

func (m imports) replay(from *diag.Source, path string) (*diag.Source, error) {
	seen, ok := m[importKey{from.Name, path}]
	if !ok {
		return nil, fs.ErrNotExist
	}
	return seen.source, seen.err
}
