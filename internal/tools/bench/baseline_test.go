package bench

import (
	"maps"
	"reflect"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const plain = "name\tseconds\tsize\tflags\na\t1.5\t7\t\nb\ttimeout\n"
	want := []Result{{Name: "a", Status: Solved, Seconds: 1.5, Size: 7}, {Name: "b", Status: Timeout}}
	for _, text := range []string{
		plain,
		must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)),
		"\uFEFFName,Status,Seconds,Size\r\na,Solved,1.5,7\r\n,,,\r\nb,t/o,,\r\n",
		"Times in the paper\r\rseconds;size;name\r1,500;7;\"a\"\r# gave up\rTO;;b",
	} {
		got, err := ReadBaseline(writeFile(t, "table", text), "")
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestBadTables(t *testing.T) {
	for text, want := range map[string]string{
		"spec,time\na,1":                       "the columns `name` and `seconds`",
		"name,seconds\n":                       "holds no results",
		"name,seconds\na,1,5":                  "table:2: this row has 3 cells",
		"name,seconds\na,NaN":                  `table:2: "NaN" is not a number`,
		"name,seconds\na,":                     `table:2: "" is not a number`,
		"name,seconds\n,1":                     "table:2: this row has no name",
		"name,seconds\n\xe9,1":                 "is not UTF-8",
		"name,seconds\na,1\na,2":               `table:3: "a" is on line 2 too`,
		"name\tseconds\na\t1,234":              "decimals or thousands",
		"name,status,seconds\na,perhaps,1":     `table:2: unknown status "perhaps"`,
		"name,tool,seconds\na,x,1\na,y,1":      "choose one with --baseline NAME=FILE",
		"n\x00a\x00m\x00e\x00,\x00s\x00e\x00c": "UTF-16 with no byte-order mark",
	} {
		_, err := ReadBaseline(writeFile(t, "table", text), "")
		wantError(t, err, want)
	}
}

func TestBaselineChoosesATool(t *testing.T) {
	for name, want := range map[string]float64{"peer": 0.32, "yesterday": 0.08} {
		if rows := must(ReadBaseline(formatOne, name)); len(rows) != 3 || rows[0].Seconds != want {
			t.Errorf("%s: got %+v", name, rows)
		}
	}
}

func TestPairNames(t *testing.T) {
	specs := []string{"answers/Null", "Null", "lists/map", "trees/map", "lists/zip", "max", "lists/size", "caf\u00e9"}
	rows := []string{"Null", "map", "zip.sq", `suite\max.sl`, "trees/size", "cafe\u0301"}
	if got, want := pairNames(specs, rows), map[int]int{1: 0, 4: 2, 5: 3, 7: 5}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
