package driver

import (
	"path/filepath"
	"strings"
)

// A Format is the language that a file is written in.
type Format int

// The formats.
const (
	Yil Format = iota
	Synquid
	SyGuS
)

// String returns the format's file extension, without the dot.
func (f Format) String() string { return [...]string{"yil", "sq", "sl"}[f] }

// FormatNamed returns the format whose extension is name, in any case.
func FormatNamed(name string) (Format, bool) {
	for _, f := range []Format{Yil, Synquid, SyGuS} {
		if strings.EqualFold(name, f.String()) {
			return f, true
		}
	}
	return Yil, false
}

// FormatOf returns the format that a path's extension names, or Yil and false.
func FormatOf(path string) (Format, bool) {
	return FormatNamed(strings.TrimPrefix(filepath.Ext(path), "."))
}
