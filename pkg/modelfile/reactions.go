package modelfile

import (
	"slices"
	"strconv"
)

// A reaction turns some counts into others, at a rate.
type reaction struct {
	takes, gives []term
	rate         *expression
}

type term struct {
	name  string
	count float64
	at    place
	index *expression
}

const reactionExample = "write it as in `S + I -> 2 I @ beta * S * I`, with `0` for nothing"

func parseReaction(v value) reaction {
	p := &parser{tokens: tokenize(v)}
	r := reaction{takes: p.terms("->"), gives: p.terms("@"), rate: p.rest()}
	if len(r.takes)+len(r.gives) == 0 {
		v.fail(reactionExample, "this reaction changes nothing")
	}
	return r
}

// terms reads one side of a reaction, and the symbol after it.
func (p *parser) terms(end string) (terms []term) {
	for more := !p.accept("0") && p.peek().text != end; more; more = p.accept("+") {
		count := 1
		if t := p.peek(); t.kind == numberToken {
			if count, _ = strconv.Atoi(p.take().text); count < 1 || count > 1000 {
				t.at.fail("", "a reaction takes or gives a whole number from 1 to 1000, not %s", quote(t.text))
			}
			p.accept("*")
		}
		name := p.take()
		if name.kind != nameToken {
			name.at.fail(reactionExample, "a name from `state` is expected here")
		}
		terms = append(terms, term{name: name.text, count: float64(count), at: name.at})
		if open := p.peek(); p.accept("[") {
			terms[len(terms)-1].index = p.expression(bindsOr)
			p.closeBracket(open, "]")
		}
		name.at.checkCount(len(terms))
	}
	if !p.accept(end) {
		p.peek().at.fail(reactionExample, "%s is expected here", quote(end))
	}
	return terms
}

func countOf(terms []term, name string) (count float64) {
	for _, t := range terms {
		if t.name == name {
			count += t.count
		}
	}
	return count
}

func (r reaction) change(name string) float64 { return countOf(r.gives, name) - countOf(r.takes, name) }

func (f *file) reacts(name string) bool {
	return slices.ContainsFunc(f.reactions, func(r reaction) bool { return countOf(r.takes, name)+countOf(r.gives, name) > 0 })
}

func (s *simulator) compileReactions(names, settings *scope) dynamics {
	names = names.within("a rate", "reactions happen at random already; for a rate that differs between runs, draw it under `state`")
	var rates []*node
	for _, r := range s.file.reactions {
		for _, t := range slices.Concat(r.takes, r.gives) {
			s.stateVariable(t.name, t.at)
		}
		rate := names.value(r.rate)
		if rate.isNumber() && rate.number < 0 {
			r.rate.at.fail("a rate is 0 or more", "this rate is %v", rate.number)
		}
		checked := s.nanIfNegative(rate)
		for _, t := range r.takes { // a reaction waits for what it takes
			if x, need := s.state[t.name], countOf(r.takes, t.name); need > 1 || !hasFactor(rate, x, 8) {
				checked = s.choose(s.less(x, s.number(need)), s.number(0), checked)
			}
		}
		rates = append(rates, checked)
	}
	if s.file.leaping {
		return s.compileLeaps(rates)
	}
	return s.compileGillespie(rates, settings)
}

// hasFactor tells whether n is plainly zero when x is.
func hasFactor(n, x *node, depth int) bool {
	if n == x || depth == 0 {
		return n == x
	}
	return (n.op == opMul || n.op == opDiv) && hasFactor(n.a, x, depth-1) || n.op == opMul && hasFactor(n.b, x, depth-1)
}

// compileLeaps fires each reaction a Poisson number of times, but no more often
// than what the reactions above it have left allows.
func (s *simulator) compileLeaps(rates []*node) dynamics {
	f, h := s.file, s.substepLength()
	counts := make([]*node, len(f.state))
	for i, start := range s.starts {
		counts[i] = start.input
	}
	for j, r := range f.reactions {
		fired := s.apply(opPoisson, s.mul(rates[j], h))
		for i, x := range f.state {
			if used := -r.change(x.name); used > 0 {
				most := counts[i]
				if used > 1 {
					most = s.apply(opFloor, s.div(most, s.number(used)))
				}
				fired = s.choose(s.less(most, fired), most, fired)
			}
		}
		for i, x := range f.state {
			counts[i] = s.addTimes(counts[i], r.change(x.name), fired)
		}
	}
	for i, start := range s.starts {
		s.updates = append(s.updates, store{start.input, counts[i]})
	}
	return s.newStepper(h, 0.5)
}
