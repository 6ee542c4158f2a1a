package bench

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A Spec is one file of a suite.
type Spec struct {
	Name string // the path below the folder that was given, without its extension
	Path string // absolute
}

// Find returns the specs at the given files and folders, in order of name.
// Specs that would share a name are named by their whole paths.
func Find(paths ...string) ([]Spec, error) {
	var specs []Spec
	given := map[string]string{} // each absolute path, as the user wrote it
	count := map[string]int{}
	for _, root := range paths {
		files, err := specFiles(root)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			path := filepath.Join(root, file)
			absolute, err := filepath.Abs(path)
			if err != nil {
				return nil, err
			}
			if given[absolute] != "" {
				continue
			}
			given[absolute] = path
			name := trimExtension(cmp.Or(file, filepath.Base(root)))
			count[name]++
			specs = append(specs, Spec{Name: name, Path: absolute})
		}
	}
	for i, spec := range specs {
		if count[spec.Name] > 1 {
			specs[i].Name = given[spec.Path]
		}
	}
	slices.SortFunc(specs, func(a, b Spec) int { return cmp.Compare(a.Name, b.Name) })
	return specs, nil
}

// specFiles returns the paths of the specs below root, relative to it.
// For a root that is itself a spec, that is the empty path.
func specFiles(root string) ([]string, error) {
	info, err := os.Stat(root)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		if !isSpec(root) {
			return nil, fmt.Errorf("%s is not a .yil, .sq or .sl file (result files are read with --merge)", root)
		}
		return []string{""}, nil
	}
	var files []string
	err = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		hidden := path != "." && strings.HasPrefix(filepath.Base(path), ".")
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", root, err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && isSpec(path):
			files = append(files, path)
		}
		return nil
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s holds no .yil, .sq or .sl file", root)
	}
	return files, err
}

func isSpec(path string) bool {
	return slices.Contains([]string{".yil", ".sq", ".sl"}, strings.ToLower(filepath.Ext(path)))
}

func trimExtension(path string) string {
	if !isSpec(path) {
		return path
	}
	return strings.TrimSuffix(path, filepath.Ext(path))
}

// A Shard is one of Count parts of a suite. Index counts from 1.
type Shard struct{ Index, Count int }

// ParseShard reads a shard written as I/N.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("a shard is I/N with I from 1 to N, such as 2/8, not %q", text)
	}
	return Shard{index, count}, nil
}

// Of returns the shard's part of specs. The specs are dealt out in turn, so
// that a family of hard ones with similar names is spread over all shards.
func (s Shard) Of(specs []Spec) []Spec {
	var part []Spec
	for i, spec := range specs {
		if i%s.Count == s.Index-1 {
			part = append(part, spec)
		}
	}
	return part
}
