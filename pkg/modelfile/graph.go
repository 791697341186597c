package modelfile

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
)

// An opcode is an operation on whole rows.
type opcode uint8

const (
	opNumber opcode = iota
	opInput
	opAdd
	opSub
	opMul
	opDiv
	opMulAdd
	opSqrt
	opAbs
	opExp
	opLog
	opLess
	opEqual
	opSelect
	opPow
	opFloor
	opRound
	opSin
	opCos
	opTanh
	opLog1p
	opCopy

	// The rest give another result each time.

	opLag
	opNormal
	opUniform
	opPoisson
	opLogGamma
	opBinomial
)

// A node is one value in every lane: a number, an input, or an operation on earlier nodes.
type node struct {
	op      opcode
	a, b, c *node
	number  float64
	history *history // of an opLag
	id      int
	// varies is false for what depends on θ alone, and so is computed once a run.
	varies bool
	// nonNegative is set where the value is known not to be below zero. It may be NaN.
	nonNegative bool
	// picksExtreme is set for the comparison in a min or max, whose result does not jump.
	picksExtreme bool

	row     []model.Row
	emitted bool
}

func (n *node) isNumber() bool { return n.op == opNumber }

func (n *node) is(number float64) bool { return n.isNumber() && n.number == number }

// set gives an input one value in all lanes. A number has its own.
func (n *node) set(value float64) {
	if n.op == opInput {
		k.Fill(n.row, float32(value))
	}
}

// A graph holds each distinct computation once. It folds numbers but never
// reorders arithmetic, so results round as the file spells them.
type graph struct {
	nodes []*node
	known map[identity]*node
	// visits counts the expressions that were turned into nodes, and depth those under way.
	visits, depth int
	draws         []drawn
	// timeIsRead is set once an expression has used t.
	timeIsRead bool
}

// A drawn is one call of a function that draws.
type drawn struct {
	function  string
	arguments []*node
	// result may be bypassed where a sum fuses with it, but the random ones among the nodes made never are.
	result *node
	made   []*node
	at     place
}

type identity struct {
	op      opcode
	a, b, c *node
	bits    uint64
}

func (g *graph) append(n *node) *node {
	n.id, g.nodes = len(g.nodes), append(g.nodes, n)
	return n
}

func (g *graph) intern(n *node) *node {
	key := identity{n.op, n.a, n.b, n.c, math.Float64bits(n.number)}
	if g.known == nil {
		g.known = map[identity]*node{}
	}
	if g.known[key] == nil {
		g.known[key] = g.append(n)
	}
	return g.known[key]
}

func (g *graph) number(x float64) *node {
	return g.intern(&node{op: opNumber, number: x, nonNegative: !(x < 0)})
}

// input returns a new row that is set from outside or by a program's stores.
func (g *graph) input(varies bool) *node {
	return g.append(&node{op: opInput, varies: varies, row: make([]model.Row, 1)})
}

// apply returns the node for op on up to three operands.
func (g *graph) apply(op opcode, operands ...*node) *node {
	var three [3]*node
	var numbers [3]float64
	foldable, varies := op < opLag, op >= opLag
	for i, operand := range operands {
		three[i], numbers[i] = operand, operand.number
		foldable, varies = foldable && operand.isNumber(), varies || operand.varies
	}
	if foldable {
		return g.number(compute(op, numbers[0], numbers[1], numbers[2]))
	}
	n := &node{op: op, a: three[0], b: three[1], c: three[2], varies: varies}
	n.nonNegative = keepsNonNegative(n)
	if op >= opLag {
		return g.append(n)
	}
	return g.intern(n)
}

func keepsNonNegative(n *node) bool {
	switch n.op {
	case opSqrt, opAbs, opExp, opLess, opEqual, opUniform, opPoisson, opBinomial:
		return true
	case opAdd, opDiv:
		return n.a.nonNegative && n.b.nonNegative
	case opMul, opMulAdd:
		return (n.a == n.b || n.a.nonNegative && n.b.nonNegative) && (n.c == nil || n.c.nonNegative)
	case opSelect:
		return n.b.nonNegative && n.c.nonNegative
	case opPow, opFloor, opRound:
		return n.a.nonNegative
	default:
		return false
	}
}
