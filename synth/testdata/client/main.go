// Client uses package synth as a module outside this one would.
package main

import (
	"context"
	"fmt"
	"log"

	"yilsynth/synth"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx := context.Background()
	file := must(synth.Load("negate.yil"))
	result := must(file.Synthesize(ctx, synth.Options{}))
	fmt.Println(file.Goals()[0].Name, result.Answers[0].Status, result.Answers[0].Body)

	filled := must(synth.Parse("negate.yil", result.Text))
	if report := must(filled.Check(ctx, synth.Options{})); len(report.Holes) == 0 {
		fmt.Println("proved")
	}
}
