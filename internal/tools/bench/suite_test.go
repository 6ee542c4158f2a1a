package bench

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func names(specs []Spec) (names []string) {
	for _, spec := range specs {
		names = append(names, spec.Name)
	}
	return names
}

func TestFind(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	for _, path := range []string{"s/b.yil", "s/deep/a b.SQ", "s/max.sl", "s/max.yil", "s/notes.txt", "s/.git/x.yil", "s/._b.yil", "one.sl"} {
		writeFile(t, filepath.Join(dir, path), "")
	}
	got := names(must(Find("s", "one.sl", "./s/b.yil")))
	if want := []string{"b", "deep/a b", "one", "s/max.sl", "s/max.yil"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if err := os.Mkdir("empty", 0o777); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{"empty": "empty holds no .yil", "s/notes.txt": "is not a .yil", "absent": "no such file"} {
		_, err := Find(path)
		wantError(t, err, want)
	}
}

func TestShards(t *testing.T) {
	specs := []Spec{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}}
	for text, want := range map[string][]string{"1/3": {"a", "d"}, "2/3": {"b"}, "3/3": {"c"}, "5/5": nil} {
		if got := names(must(ParseShard(text)).Of(specs)); !slices.Equal(got, want) {
			t.Errorf("shard %s is %q, want %q", text, got, want)
		}
	}
	for _, text := range []string{"0/3", "4/3", "1", "1/0", "a/b", ""} {
		_, err := ParseShard(text)
		wantError(t, err, "I from 1 to N")
	}
}
