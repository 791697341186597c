package modelfile

import (
	"slices"
	"strconv"
)

// The parser is written here because expr-lang/expr's links in its evaluator's
// reflection, which stops the linker from dropping unused methods and doubles
// the size of a wasm module.

type expressionKind uint8

const (
	numberExpression expressionKind = iota
	nameExpression
	operatorExpression // one or two arguments
	callExpression
	lagExpression  // text[arguments[0]], which for a vector may be an index, with a lag as the second
	pickExpression // the element of a vector at an index that is not fixed
)

type expression struct {
	kind      expressionKind
	text      string
	number    float64
	arguments []*expression
	at        place
}

func (e *expression) isName(name string) bool { return e.kind == nameExpression && e.text == name }

func (e *expression) isCall(name string) bool { return e.kind == callExpression && e.text == name }

// How tightly operators bind.
const (
	bindsOr = iota + 1
	bindsAnd
	bindsComparison
	bindsSum
	bindsProduct
	bindsPower
)

var binding = map[string]int{
	"or": bindsOr, "and": bindsAnd,
	"<": bindsComparison, "<=": bindsComparison, ">": bindsComparison, ">=": bindsComparison, "==": bindsComparison, "!=": bindsComparison,
	"+": bindsSum, "-": bindsSum, "*": bindsProduct, "/": bindsProduct, "%": bindsProduct, "^": bindsPower,
}

type parser struct {
	tokens  []token
	nesting int
}

// parseExpression reads a value that is one expression.
func parseExpression(v value) *expression {
	p := &parser{tokens: tokenize(v)}
	p.accept("~")
	return p.rest()
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) take() token {
	t := p.tokens[0]
	if t.kind != endToken {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) accept(symbol string) bool {
	if p.peek().text != symbol {
		return false
	}
	p.take()
	return true
}

// rest reads an expression that takes all the remaining tokens.
func (p *parser) rest() *expression {
	e := p.expression(bindsOr)
	if p.peek().kind != endToken {
		p.failAfterValue()
	}
	return e
}

func (p *parser) failAfterValue() {
	t, suggestion := p.peek(), ""
	switch {
	case t.kind == nameToken && (p.tokens[1].text == "=" || p.tokens[1].text == "~" || p.tokens[1].text == "<" && p.tokens[2].text == "-"):
		suggestion = "put each statement on a line of its own, and in a list start it with `- `"
	case t.kind != symbolToken || t.text == "(":
		suggestion = "put an operator before it, such as `*`"
	case t.text == "=":
		suggestion = "compare with `==`; assignments belong under `step`, one on each line"
	case t.text == "~":
		suggestion = "start each line of a list with `- `, and write a draw as `x ~ normal(0, 1)`"
	case t.text == ",":
		suggestion = "write decimals with a point"
	case t.text == ")" || t.text == "]":
		suggestion = "it closes no bracket of its kind"
	}
	t.at.fail(suggestion, "unexpected %s", quote(t.text))
}

// expression reads operators that bind at least as tightly as least.
func (p *parser) expression(least int) *expression {
	if p.nesting++; p.nesting > maxNesting {
		p.peek().at.fail("name its parts under `define`", "an expression nests %d deep at most", maxNesting)
	}
	left := p.operand()
	var compared *expression // the right side of the last comparison, for a < b < c
	for binding[p.peek().text] >= least {
		t := p.take()
		level := binding[t.text]
		right := p.expression(min(level+1, bindsPower))
		if level == bindsComparison && compared != nil {
			left = operator(token{text: "and", at: t.at}, left, operator(t, compared, right))
		} else {
			left = operator(t, left, right)
		}
		if compared = nil; level == bindsComparison {
			compared = right
		}
	}
	p.nesting--
	return left
}

func operator(t token, arguments ...*expression) *expression {
	return &expression{kind: operatorExpression, text: t.text, arguments: arguments, at: t.at}
}

func (p *parser) operand() *expression {
	t := p.take()
	switch {
	case t.kind == numberToken:
		number, err := strconv.ParseFloat(t.text, 64)
		if err != nil {
			t.at.fail("change the units", "%s is too large", quote(t.text))
		}
		return &expression{kind: numberExpression, number: number, at: t.at}
	case t.kind == nameToken:
		return p.named(t)
	case t.text == "-":
		return operator(t, p.expression(bindsPower))
	case t.text == "+":
		return p.expression(bindsPower)
	case t.text == "not":
		return operator(t, p.expression(bindsComparison))
	case t.text == "(":
		e := p.expression(bindsOr)
		p.closeBracket(t, ")")
		return e
	case t.kind == endToken:
		t.at.fail("add a number, a name or an expression", "a value is missing after this")
	}
	t.at.fail("put a number or a name before it", "unexpected %s", quote(t.text))
	return nil
}

// named reads what starts with a name: the name alone, a call or a lag.
func (p *parser) named(name token) *expression {
	e, open := &expression{kind: nameExpression, text: name.text, at: name.at}, p.peek()
	switch {
	case p.accept("["):
		e.kind, e.arguments = lagExpression, []*expression{p.expression(bindsOr)}
		if p.peek().text == "," {
			p.peek().at.fail("keep a table in a vector, row after row, and write such as `x[3 * (i - 1) + j]`", "a vector has one index")
		}
		p.closeBracket(open, "]")
		if open = p.peek(); p.accept("[") {
			e.arguments = append(e.arguments, p.expression(bindsOr))
			p.closeBracket(open, "]")
		}
	case p.accept("("):
		e.kind = callExpression
		for more := p.peek().text != ")"; more; more = p.accept(",") {
			e.arguments = append(e.arguments, p.expression(bindsOr))
		}
		p.closeBracket(open, ")")
	}
	return e
}

func (p *parser) closeBracket(open token, closing string) {
	if p.peek().kind == endToken {
		open.at.fail("add "+quote(closing), "this %s is never closed", quote(open.text))
	}
	if !p.accept(closing) {
		p.failAfterValue()
	}
}

// mentionsNames tells whether e uses any name but pi.
func (e *expression) mentionsNames() bool {
	return e.has(func(e *expression) bool {
		return e.kind == nameExpression && e.text != "pi" || e.kind == pickExpression
	})
}

func (e *expression) mentions(name string) bool {
	return e.has(func(e *expression) bool { return e.isName(name) })
}

// isFixed tells whether e is made of numbers alone.
func (e *expression) isFixed() bool {
	return !e.mentionsNames() && !e.has(func(e *expression) bool { return e.kind == callExpression && functions[e.text].draws })
}

// has tells whether e or any part of it passes a test.
func (e *expression) has(test func(*expression) bool) bool {
	return test(e) || slices.ContainsFunc(e.arguments, func(part *expression) bool { return part.has(test) })
}
