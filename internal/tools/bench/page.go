package bench

import (
	"embed"
	"html/template"
	"io"
	"slices"
)

//go:embed page.tmpl plot.tmpl
var templates embed.FS

// A page is what page.tmpl shows.
type page struct {
	Versions    []string
	Summary     []string
	Plots       []plot
	Header      []string
	TextColumns int
	Rows        []pageRow
}

type pageRow struct {
	Status  Status
	Cells   []cell
	Details []Result // the results with an answer or a message
}

// WritePage writes the report as one HTML page that needs no other file.
func (r *Report) WritePage(w io.Writer) error {
	p := page{Summary: r.summary(), Plots: []plot{r.cactus()}, Header: r.header(), TextColumns: textColumns}
	for i := range r.others {
		p.Plots = append(p.Plots, r.scatter(i))
	}
	for _, name := range r.names {
		own := r.own.results[name]
		if version := Self + " " + own.Version + ", Z3 " + own.Z3; own.Version != "" && !slices.Contains(p.Versions, version) {
			p.Versions = append(p.Versions, version)
		}
		row := pageRow{Status: own.Status, Cells: r.row(name)}
		for _, c := range r.columns() {
			if result := c.results[name]; result.Answer != "" || result.Message != "" {
				result.Tool = c.title
				row.Details = append(row.Details, result)
			}
		}
		p.Rows = append(p.Rows, row)
	}
	return render(w, "page.tmpl", p)
}

// render goes through html/template, which keeps names and answers as text.
func render[Data page | plot](w io.Writer, name string, data Data) error {
	t, err := template.ParseFS(templates, "*.tmpl")
	if err != nil {
		return err
	}
	return t.ExecuteTemplate(w, name, data)
}
