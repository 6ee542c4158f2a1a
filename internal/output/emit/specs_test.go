package emit

import (
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/driver"
	"yilsynth/specs"
)

// solve returns a spec of the built-in suite with its holes filled, or nil if
// the search does not fill them in time.
func solve(t testing.TB, session *driver.Session, path string) *typed.Program {
	text, err := fs.ReadFile(specs.FS, path)
	if err != nil {
		t.Fatal(err)
	}
	file := driver.Load(diag.NewSource(path, string(text)), driver.Yil, nil)
	result := session.Synthesize(t.Context(), file, driver.Options{Limits: driver.Limits{Timeout: 10 * time.Second}, Jobs: 1})
	if result.Status != driver.Solved {
		return nil
	}
	return result.Filled.Program
}

var allSpecs = flag.Bool("all-specs", false, "emit and run every spec of the built-in suite, not a sample")

const sampledSpecs = 6

func TestSpecsAgreeWithTheInterpreter(t *testing.T) {
	t.Parallel()
	session := driver.NewSession()
	defer session.Close()
	m := newModule(t)
	paths, _ := fs.Glob(specs.FS, "*/*.yil")
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
	var unsolved []string
	for i, path := range paths {
		if !*allSpecs && i-len(unsolved) == sampledSpecs {
			break
		}
		if p := solve(t, session, path); p != nil {
			m.addWithCalls(strings.ToLower(camel(strings.TrimSuffix(path, ".yil"))), p)
		} else {
			unsolved = append(unsolved, path)
		}
	}
	// A slow machine may miss a few. That the suite is solved is not this test's to show.
	if t.Logf("not solved in time: %v", unsolved); len(unsolved) > len(paths)/5 {
		t.Errorf("%d specs have no answer to emit", len(unsolved))
	}
	m.run()
	m.goTool("vet", "./...")
}

// BenchmarkAgainstHandWritten runs the benchmarks of testdata/speed on --int64
// output. For each spec it reports the emitted code's time as a multiple of
// that of Go written by hand, from the best of five runs of each.
func BenchmarkAgainstHandWritten(b *testing.B) {
	session := driver.NewSession()
	defer session.Close()
	m := newModule(b)
	paths := []string{"numbers/gcd.yil", "numbers/digit-sum.yil", "lists/sum.yil", "sorting/insertion-sort.yil", "search-trees/contains.yil"}
	for _, path := range paths {
		p := solve(b, session, path)
		if p == nil {
			b.Fatalf("%s is not solved", path)
		}
		source, _ := Go(p, Options{Package: PackageFor(path), Int64: true})
		m.write(PackageFor(path)+"/emitted.go", string(source))
	}
	benchmarks, err := os.ReadFile("testdata/speed/speed_test.go")
	if err != nil {
		b.Fatal(err)
	}
	m.write("speed_test.go", string(benchmarks))
	best := map[string]float64{}
	for b.Loop() {
		for line := range strings.Lines(m.goTool("test", "-bench=.", "-benchtime=200ms", "-count=5", "-cpu=1")) {
			if fields := strings.Fields(line); len(fields) == 4 && fields[3] == "ns/op" {
				if ns, _ := strconv.ParseFloat(fields[2], 64); best[fields[0]] == 0 || ns < best[fields[0]] {
					best[fields[0]] = ns
				}
			}
		}
	}
	for _, path := range paths {
		name := PackageFor(path)
		b.ReportMetric(best[fmt.Sprintf("Benchmark/%s/emitted", name)]/best[fmt.Sprintf("Benchmark/%s/hand", name)], name+"-ratio")
	}
}
