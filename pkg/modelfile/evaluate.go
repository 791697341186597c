package modelfile

import "math"

// evaluate computes one lane of a graph without draws, given its inputs' values.
func (g *graph) evaluate(values []float64) {
	of := func(n *node) float64 {
		if n == nil {
			return 0
		}
		return values[n.id]
	}
	for i, n := range g.nodes {
		if n.isNumber() {
			values[i] = n.number
		} else if n.op != opInput {
			values[i] = compute(n.op, of(n.a), of(n.b), of(n.c))
		}
	}
}

// compute is what each operation without chance means for one lane.
func compute(op opcode, a, b, c float64) float64 {
	switch op {
	case opAdd:
		return a + b
	case opSub:
		return a - b
	case opMul:
		return a * b
	case opDiv:
		return a / b
	case opMulAdd:
		return float64(a*b) + c
	case opSqrt:
		return math.Sqrt(a)
	case opAbs:
		return math.Abs(a)
	case opExp:
		return math.Exp(a)
	case opLog:
		return math.Log(a)
	case opLess:
		return either(a < b, 1, 0)
	case opEqual:
		return either(a == b, 1, 0)
	case opSelect:
		return either(a != 0, b, c)
	case opPow:
		return math.Pow(a, b)
	case opFloor:
		return math.Floor(a)
	case opRound:
		return math.Round(a)
	case opSin:
		return math.Sin(a)
	case opCos:
		return math.Cos(a)
	case opTanh:
		return math.Tanh(a)
	case opLog1p:
		return math.Log1p(a)
	default:
		return a
	}
}

func either(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}
