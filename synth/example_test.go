package synth_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"yilsynth/synth"
)

func Example() {
	file, err := synth.Parse("next.yil", "func next (x: int): (r: int | r > x && r < x + 2) = ?")
	if err != nil {
		log.Fatal(err)
	}
	result, err := file.Synthesize(context.Background(), synth.Options{Timeout: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Text)
	// Output: func next (x: int): (r: int | r > x && r < x + 2) = x + 1
}

func ExampleFile_Goals() {
	file, err := synth.Parse("lists.yil", `
func double (x: int): (int | 2 * x) = x + x
func replicate (n: nat) (x: a): (r: List a | len r = n) = ?`)
	if err != nil {
		log.Fatal(err)
	}
	for _, goal := range file.Goals() {
		fmt.Println(goal.Position, goal.Name)
	}
	// Output: lists.yil:3:6 replicate
}

func ExampleFile_Check() {
	file, err := synth.Parse("abs.yil", "func abs (x: int): (r: int | r >= 0) = if x < 1 { 0 - x - 1 } else { x }")
	if err != nil {
		log.Fatal(err)
	}
	report, err := file.Check(context.Background(), synth.Options{})
	fmt.Println(errors.Is(err, synth.ErrRefuted), err)
	for _, note := range report.Diagnostics[0].Notes {
		fmt.Printf("%s: %s\n", note.Label, note.Text)
	}
	// Output:
	// true abs.yil:1:51: this result can break the type of `abs`
	// needs: r >= 0
	// counterexample: x = 0 gives r = -1
}

// The goals that can be solved are, even when another cannot.
func ExampleFile_Synthesize() {
	file, err := synth.Parse("halves.yil", `
func half (x: int): (r: int | 2 * r = x) = ?
func same (x: int): (r: int | r = x) = ?`)
	if err != nil {
		log.Fatal(err)
	}
	result, err := file.Synthesize(context.Background(), synth.Options{Timeout: time.Minute})
	fmt.Println(errors.Is(err, synth.ErrRefuted))
	for _, answer := range result.Answers {
		fmt.Printf("%s: %s %q\n", answer.Goal, answer.Status, answer.Body)
	}
	// Output:
	// true
	// half: unrealizable ""
	// same: solved "x"
}
