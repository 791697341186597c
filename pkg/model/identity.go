package model

import (
	"cmp"
	"crypto/sha256"
	"fmt"
)

// Kin names the model's simulator apart from its priors and constants. A network
// for one model is a good start for another of the same kin.
func (m *Model) Kin() string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(cmp.Or(m.Structure, m.Name+"\n"+m.Source))))[:32]
}

// Identity names all that the prior and the simulations depend on. It stays the
// same when a model file's comments, layout, name, example or derived quantities change.
func (m *Model) Identity() string {
	text := []byte(m.Kin())
	for _, p := range m.Parameters {
		text = fmt.Appendln(text, p.Prior.Family, p.Prior.A, p.Prior.B, p.Prior.C, p.Prior.Low, p.Prior.High)
	}
	for _, c := range m.Constants {
		if !c.Idle {
			text = fmt.Appendln(text, c.Name, c.Value)
		}
	}
	return fmt.Sprintf("%x", sha256.Sum256(text))[:32]
}
