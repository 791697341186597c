package modelfile

import "github.com/dire-go/dire/pkg/model"

// emitTight is emit for a program of which only the stores matter. It writes
// their values in place where it can, and uses the same few rows again and
// again for the rest, so that they stay in the processor's cache.
func (g *graph) emitTight(setup *program, stores []store) program {
	p, end := g.emit(setup, stores), 0
	// madeBy holds the instruction that writes each row, and lastUse the last that reads it.
	madeBy, lastUse := map[*model.Row]int{}, map[*model.Row]int{}
	for i, in := range p {
		if in.op != opCopy {
			madeBy[&in.dst[0]], end = i, i+1
		}
		for _, operand := range in.operands() {
			lastUse[&(*operand)[0]] = i
		}
	}
	places, copies := map[*model.Row][]model.Row{}, program(nil)
	for _, in := range p[end:] {
		from, to := &in.a[0], &in.dst[0]
		used, isUsed := lastUse[to]
		if i, made := madeBy[from]; made && places[from] == nil && (!isUsed || used < i || used == i && p[i].worksInPlace()) {
			places[from] = in.dst
		} else {
			copies = append(copies, in)
		}
	}
	p = append(p[:end], copies...)

	var free [][]model.Row
	for i := range p {
		in, made := &p[i], &p[i].dst[0]
		if i < end && places[made] == nil && len(free) > 0 {
			places[made], free = free[len(free)-1], free[:len(free)-1]
		} else if i < end && places[made] == nil {
			places[made] = make([]model.Row, 1)
		}
		if i < end {
			in.dst = places[made]
		}
		for _, operand := range in.operands() {
			if row := &(*operand)[0]; places[row] != nil {
				// What a store takes is read at the end, and so is never freed.
				if *operand = places[row]; lastUse[row] == i && i < end {
					free, lastUse[row] = append(free, places[row]), -1
				}
			}
		}
	}
	return p
}

func (in *instruction) operands() (operands []*[]model.Row) {
	for _, operand := range [...]*[]model.Row{&in.a, &in.b, &in.c} {
		if *operand != nil {
			operands = append(operands, operand)
		}
	}
	return operands
}

// worksInPlace tells whether the destination may be an operand.
func (in *instruction) worksInPlace() bool { return in.op <= opSelect }
