// Command vocabulary prints the different words of its standard input in
// order, without those given as arguments, and then how many there are.
package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"strings"
	"unicode"
)

//go:generate yil-synth emit --to go --int64 -o words_yil.go words.yil

func main() {
	ignored, words := NewLeaf[string](), NewLeaf[string]()
	for _, word := range os.Args[1:] {
		ignored = Add(normal(word), ignored)
	}
	input := bufio.NewScanner(os.Stdin)
	input.Split(bufio.ScanWords)
	for input.Scan() {
		if word := normal(input.Text()); word != "" && !Contains(word, ignored) {
			words = Add(word, words)
		}
	}
	if err := input.Err(); err != nil {
		log.Fatal(err)
	}
	printInOrder(words)
	fmt.Println(Count(words), "words")
}

// normal returns a word in lower case, without the punctuation around it.
func normal(word string) string {
	return strings.ToLower(strings.TrimFunc(word, unicode.IsPunct))
}

func printInOrder(t *Tree[string]) {
	if word, left, right, ok := t.AsNode(); ok {
		printInOrder(left)
		fmt.Println(word)
		printInOrder(right)
	}
}
