// Command cases writes the held-out cases: made-up problems that are hard for
// likelihood-free inference, each with its exact posterior. Nothing in DIRE is
// tuned on them, and their likelihoods share no code with it.
//
//	go run ./internal/research/cases FOLDER
package main

import (
	"encoding/json"
	"fmt"
	"hash/fnv"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// A problem is one case. Its series has one column, y, and its first row is at t = 1.
type problem struct {
	name, note string
	// model is the model file, without its rows.
	model string
	// orSays is a word that, in a refusal or a warning, counts as a right answer.
	orSays string
	rows   int
	axes   []axis
	truth  []float64
	// row returns the distribution of the value at t, given the values before it.
	row func(theta []float64, t float64, before []float64) distribution
	// digits is the number of significant ones in the data, if not 10.
	digits int
}

func problems() []problem { return slices.Concat(vague, timed, shaped, failing) }

// A reference is a case's reference.json.
type reference struct {
	Source     string              `json:"source"`
	Parameters map[string]estimate `json:"parameters"`
	Note       string              `json:"note"`
	OrSays     string              `json:"or_says,omitempty"`
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: cases FOLDER")
	}
	for _, p := range problems() {
		if err := p.write(filepath.Join(os.Args[1], p.name)); err != nil {
			log.Fatalf("%s: %v", p.name, err)
		}
	}
}

// data returns the series and its file. The seed is the case's name.
func (p problem) data() (y []float64, file []byte) {
	seed := fnv.New64a()
	seed.Write([]byte(p.name))
	random, digits := rand.New(rand.NewPCG(seed.Sum64(), 1)), p.digits
	if digits == 0 {
		digits = 10
	}
	file = []byte("y\n")
	for row := range p.rows {
		text := strconv.FormatFloat(p.row(p.truth, float64(row+1), y).draw(random), 'g', digits, 64)
		value, _ := strconv.ParseFloat(text, 64) // it was just written
		y, file = append(y, value), fmt.Appendln(file, text)
	}
	return y, file
}

func (p problem) write(folder string) error {
	y, data := p.data()
	estimates, err := p.solve(y)
	if err != nil {
		return err
	}
	text, err := json.MarshalIndent(reference{"exact grid", estimates, p.note, p.orSays}, "", " ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for name, content := range map[string][]byte{
		"model.yaml": fmt.Appendf(nil, "%s\nrows: %d\n", p.model[1:], p.rows), "data.csv": data, "reference.json": append(text, '\n'),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o644); err != nil {
			return err
		}
	}
	return nil
}
