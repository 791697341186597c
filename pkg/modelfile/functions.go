package modelfile

import (
	"math"
	"strings"
)

var operators = map[string]func(g *graph, a, b *node) *node{
	"+": (*graph).add, "-": (*graph).sub, "*": (*graph).mul, "/": (*graph).div, "%": (*graph).mod, "^": (*graph).pow,
	"<": (*graph).less, "<=": (*graph).atMost, "==": (*graph).equal,
	">":   func(g *graph, a, b *node) *node { return g.less(b, a) },
	">=":  func(g *graph, a, b *node) *node { return g.atMost(b, a) },
	"!=":  func(g *graph, a, b *node) *node { return g.not(g.equal(a, b)) },
	"and": func(g *graph, a, b *node) *node { return g.mul(g.truth(a), g.truth(b)) },
	"or":  func(g *graph, a, b *node) *node { return g.not(g.mul(g.not(a), g.not(b))) },
}

// A function is something that an expression can call.
type function struct {
	arguments []argument
	build     func(g *graph, x []*node) *node
	draws     bool
}

// An argument has a name for messages, and the values that make sense for it.
type argument struct {
	name  string
	needs string
	holds func(float64) bool
}

func anything(name string) argument { return argument{name: name} }

func notNegative(name string) argument {
	return argument{name, "0 or more", func(x float64) bool { return x >= 0 }}
}

func positive(name string) argument {
	return argument{name, "positive", func(x float64) bool { return x > 0 }}
}

func probability(name string) argument {
	return argument{name, "from 0 to 1", func(x float64) bool { return x >= 0 && x <= 1 }}
}

func ofOne(build func(g *graph, x *node) *node) function {
	return function{arguments: []argument{anything("x")}, build: func(g *graph, x []*node) *node { return build(g, x[0]) }}
}

func ofTwo(build func(g *graph, a, b *node) *node) function {
	return function{arguments: []argument{anything("a"), anything("b")}, build: func(g *graph, x []*node) *node { return build(g, x[0], x[1]) }}
}

func operation(op opcode) function {
	return ofOne(func(g *graph, x *node) *node { return g.apply(op, x) })
}

func draw(build func(g *graph, x []*node) *node, arguments ...argument) function {
	return function{arguments, build, true}
}

var functions = map[string]function{
	"exp": operation(opExp), "log": operation(opLog), "log1p": operation(opLog1p), "sqrt": operation(opSqrt), "abs": operation(opAbs),
	"floor": operation(opFloor), "round": operation(opRound), "sin": operation(opSin), "cos": operation(opCos), "tanh": operation(opTanh),
	"ceil":     ofOne(func(g *graph, x *node) *node { return g.negate(g.apply(opFloor, g.negate(x))) }),
	"tan":      ofOne(func(g *graph, x *node) *node { return g.div(g.apply(opSin, x), g.apply(opCos, x)) }),
	"log10":    ofOne(func(g *graph, x *node) *node { return g.div(g.log(x), g.number(math.Ln10)) }),
	"logit":    ofOne(func(g *graph, x *node) *node { return g.log(g.div(x, g.sub(g.number(1), x))) }),
	"logistic": ofOne((*graph).logistic),
	"pow":      ofTwo((*graph).pow),
	"min":      ofTwo(func(g *graph, a, b *node) *node { return g.extreme(false, a, b) }),
	"max":      ofTwo(func(g *graph, a, b *node) *node { return g.extreme(true, a, b) }),
	"if": {
		arguments: []argument{anything("condition"), anything("then"), anything("otherwise")},
		build:     func(g *graph, x []*node) *node { return g.choose(x[0], x[1], x[2]) },
	},

	"normal":    draw(normal, anything("mean"), notNegative("sd")),
	"lognormal": draw(func(g *graph, x []*node) *node { return g.exp(normal(g, x)) }, anything("meanlog"), notNegative("sdlog")),
	"uniform": draw(func(g *graph, x []*node) *node {
		return g.add(g.mul(g.nanIfNegative(g.sub(x[1], x[0])), g.apply(opUniform)), x[0])
	}, anything("low"), anything("high")),
	"exponential": draw(func(g *graph, x []*node) *node {
		return g.div(g.apply(opAbs, g.log(g.apply(opUniform))), g.nanIfNegative(x[0]))
	}, positive("rate")),
	"gamma": draw(func(g *graph, x []*node) *node { return gamma(g, x[0], x[1]) }, notNegative("shape"), positive("rate")),
	"beta": draw(func(g *graph, x []*node) *node {
		return g.logistic(g.sub(g.apply(opLogGamma, x[0]), g.apply(opLogGamma, x[1])))
	}, positive("a"), positive("b")),
	"student_t": draw(func(g *graph, x []*node) *node {
		half := g.mul(g.number(0.5), x[0])
		return g.div(g.apply(opNormal), g.apply(opSqrt, gamma(g, half, half)))
	}, positive("df")),
	"poisson":  draw(func(g *graph, x []*node) *node { return g.apply(opPoisson, x[0]) }, notNegative("mean")),
	"binomial": draw(func(g *graph, x []*node) *node { return g.apply(opBinomial, x[0], x[1]) }, notNegative("n"), probability("p")),
	"negative_binomial": draw(func(g *graph, x []*node) *node {
		return g.apply(opPoisson, g.mul(g.nanIfNegative(x[0]), gamma(g, x[1], x[1])))
	}, notNegative("mean"), positive("size")),
}

func normal(g *graph, x []*node) *node {
	return g.add(g.mul(g.nanIfNegative(x[1]), g.apply(opNormal)), x[0])
}

func gamma(g *graph, shape, rate *node) *node {
	return g.div(g.exp(g.apply(opLogGamma, shape)), g.nanIfNegative(rate))
}

func usage(name string) string {
	var names []string
	for _, a := range functions[name].arguments {
		names = append(names, a.name)
	}
	return "`" + name + "(" + strings.Join(names, ", ") + ")`"
}
