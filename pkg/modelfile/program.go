package modelfile

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
)

var notANumber = float32(math.NaN())

// A program is a straight run of operations on rows.
type program []instruction

type instruction struct {
	op           opcode
	dst, a, b, c []model.Row
	node         *node
}

// A store gives an input its next value.
type store struct{ input, value *node }

// emit returns the program that computes the stores' values and then makes all
// of them at once. What depends on θ alone goes to setup instead.
func (g *graph) emit(setup *program, stores []store) program {
	needed := make([]bool, len(g.nodes))
	for _, s := range stores {
		needed[s.value.id] = true
	}
	for i := len(g.nodes) - 1; i >= 0; i-- {
		for _, operand := range [...]*node{g.nodes[i].a, g.nodes[i].b, g.nodes[i].c} {
			if needed[i] && operand != nil {
				needed[operand.id] = true
			}
		}
	}
	var p, copies program
	for i, n := range g.nodes {
		if !needed[i] || n.op == opInput || n.emitted && !n.varies {
			continue
		}
		if !n.emitted {
			n.row, n.emitted = make([]model.Row, 1), true
		}
		switch next := (instruction{n.op, n.row, rowOf(n.a), rowOf(n.b), rowOf(n.c), n}); {
		case n.isNumber():
			k.Fill(n.row, float32(n.number))
		case n.varies:
			p = append(p, next)
		default:
			*setup = append(*setup, next)
		}
	}
	overwritten := map[*node]bool{}
	for _, s := range stores {
		if s.value == s.input {
			continue
		}
		from := s.value.row
		if overwritten[s.value] {
			from = make([]model.Row, 1)
			p = append(p, instruction{op: opCopy, dst: from, a: s.value.row})
		}
		overwritten[s.input] = true
		copies = append(copies, instruction{op: opCopy, dst: s.input.row, a: from})
	}
	return append(p, copies...)
}

func rowOf(n *node) []model.Row {
	if n == nil {
		return nil
	}
	return n.row
}

// reads tells whether the program uses an input.
func (p program) reads(input *node) bool {
	for _, in := range p {
		for _, operand := range [...][]model.Row{in.a, in.b, in.c} {
			if operand != nil && &operand[0] == &input.row[0] {
				return true
			}
		}
	}
	return false
}

// cost is the work of one run: slow operations count as many plain ones.
func (p program) cost() (work int) {
	for _, in := range p {
		switch in.op {
		case opPoisson, opLogGamma, opBinomial, opSin, opCos, opTanh, opLog1p:
			work += 100
		case opExp, opLog, opPow, opFloor, opRound, opLag, opNormal:
			work += 10
		default:
			work++
		}
	}
	return work
}

func (p program) run(random *sampler) {
	for i := range p {
		switch in := &p[i]; in.op {
		case opAdd:
			k.Add(in.dst, in.a, in.b)
		case opSub:
			k.Sub(in.dst, in.a, in.b)
		case opMul:
			k.Mul(in.dst, in.a, in.b)
		case opDiv:
			k.Div(in.dst, in.a, in.b)
		case opMulAdd:
			k.MulAdd(in.dst, in.a, in.b, in.c)
		case opSqrt:
			k.Sqrt(in.dst, in.a)
		case opAbs:
			k.Abs(in.dst, in.a)
		case opExp:
			k.Exp(in.dst, in.a)
		case opLog:
			k.Log(in.dst, in.a)
		case opLess:
			k.Less(in.dst, in.a, in.b)
		case opEqual:
			k.Equal(in.dst, in.a, in.b)
		case opSelect:
			k.Select(in.dst, in.a, in.b, in.c)
		case opPow:
			power(in.dst, in.a, in.b)
		case opCopy:
			in.dst[0] = in.a[0]
		case opLag:
			if ticks := in.node.a; ticks.isNumber() {
				in.dst[0] = *in.node.history.before(int(ticks.number))
			} else {
				in.node.history.gather(&in.dst[0], &in.a[0])
			}
		case opNormal:
			random.Normal(in.dst)
		case opUniform:
			random.Uniform(in.dst)
		case opPoisson:
			random.Poisson(&in.dst[0], &in.a[0])
		case opLogGamma:
			random.logGamma(in.dst, in.a)
		case opBinomial:
			random.binomial(&in.dst[0], &in.a[0], &in.b[0])
		default:
			laneByLane(in.op, &in.dst[0], &in.a[0])
		}
	}
}

// laneByLane serves the functions without a kernel. Their argument is often the
// time, which all lanes share.
func laneByLane(op opcode, dst, a *model.Row) {
	last, result := notANumber, notANumber
	for l, x := range a {
		if x != last {
			last, result = x, float32(compute(op, float64(x), 0, 0))
		}
		dst[l] = result
	}
}

func power(dst, base, exponent []model.Row) {
	k.Log(dst, base)
	k.Mul(dst, dst, exponent)
	k.Exp(dst, dst)
	for l, x := range &base[0] {
		if !(x > 0) {
			dst[0][l] = float32(math.Pow(float64(x), float64(exponent[0][l])))
		}
	}
}
