// Package specs holds the built-in suite: specifications by topic, each with
// holes for yil-synth to fill.
package specs

import "embed"

// FS holds every spec, as topic/name.yil.
//
//go:embed */*.yil
var FS embed.FS
