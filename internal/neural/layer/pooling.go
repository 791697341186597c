package layer

import k "github.com/dire-go/dire/internal/kernel"

func (s *stage) pool() {
	for t := range s.steps() {
		out, window := s.step(s.raw, t), s.window(s.input, t)
		k.Max(out, window, window[(s.Kernel-1)*s.In:])
		for i := 1; i < s.Kernel-1; i++ {
			k.Max(out, out, window[i*s.In:])
		}
	}
}

func (s *stage) unpool(slope []k.Row) {
	clear(s.inputSlope)
	s.kept = k.Resize(s.kept, s.In)
	for t := range s.steps() {
		for i := range s.Kernel {
			into := s.window(s.inputSlope, t)[i*s.In:][:s.In]
			k.Equal(s.kept, s.window(s.input, t)[i*s.In:], s.step(s.raw, t))
			k.MulAdd(into, s.kept, s.step(slope, t), into)
		}
	}
}
