package modelfile

func (s *scope) call(e *expression) *node {
	f, known := functions[e.text]
	switch {
	case e.text == "given":
		return s.givenCell(e)
	case e.text == "previous":
		return s.previous(e)
	case !known && s.names[e.text] != nil && otherFunctions[e.text] == "" && otherDistributions[e.text] == "":
		e.at.fail("multiply with `*`, or look back with `"+e.text+"[t-1]`", "%s is not a function", quote(e.text))
	case !known:
		e.at.fail(suggestFunction(e.text), "unknown function %s", quote(e.text))
	case len(e.arguments) > len(f.arguments) && longerCalls[e.text] != "":
		e.at.fail("write `"+longerCalls[e.text]+"`", "wrong number of arguments for %s", quote(e.text))
	case len(e.arguments) != len(f.arguments):
		e.at.fail("write "+usage(e.text), "wrong number of arguments for %s", quote(e.text))
	case f.draws && !s.mayDraw:
		e.at.fail(s.hint, "%s cannot draw from %s", s.part, quote(e.text))
	}
	x, unreached := make([]*node, len(e.arguments)), s.unreached
	for i, a := range f.arguments {
		s.unreached = unreached || e.text == "if" && i > 0 && x[0].isNumber() && x[0].is(0) == (i == 1)
		if x[i] = s.lower(e.arguments[i]); a.holds != nil && x[i].isNumber() && !s.unreached && !a.holds(x[i].number) {
			e.arguments[i].at.fail("it must be "+a.needs, "the %s of %s is %v", a.name, usage(e.text), x[i].number)
		}
	}
	s.unreached = unreached
	first := len(s.nodes)
	result := f.build(s.graph, x)
	if f.draws {
		s.draws = append(s.draws, drawn{e.text, x, result, s.nodes[first:len(s.nodes):len(s.nodes)], e.at})
	}
	return result
}
