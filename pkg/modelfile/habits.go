package modelfile

import (
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/dire-go/dire/internal/text/wording"
)

// A habit is a way of writing from R, Stan or BUGS that has no meaning here.
// Its first group is the place to point at, and the suggestion may repeat the groups.
type habit struct {
	pattern             *regexp.Regexp
	message, suggestion string
}

func newHabit(pattern, message, suggestion string) habit {
	return habit{regexp.MustCompile(strings.NewReplacer("NAME", namePattern, "START", `^\s*(?:- +)?`, "SET", `\s*(?:~|<-|=|:)`).Replace(pattern)), message, suggestion}
}

// habits are compiled only once a file has a mistake.
var habits = sync.OnceValue(func() []habit {
	return []habit{
		newHabit(`(?:^|\s)(//|/\*)`, "this is no comment here", "start a comment with `#`"),
		newHabit(`^\s*((?:transformed |generated )?(?:data|parameters|model|functions|quantities))\s*\{`, "a model file has no blocks in braces",
			"write priors under `parameters:`, the dynamics under `step:` or `derivatives:`, and the likelihood under `observe:`"),
		newHabit(`START(for|while)\s*\(`, "a model file has no loops", "`step` and `observe` run for each row, and a line about a vector for each element"),
		newHabit(`START(real|int|vector|array)(?:\s*[<\[]|\s+NAME\s*[;=])`, "a name needs no type",
			"give just its prior, as in `sigma ~ halfnormal(1)`; bounds go into `truncated(PRIOR, low, high)`"),
		newHabit(`\)\s*([TI])\s*[\[(][^\])]*,`, "this is not how bounds are written", "for a prior, write such as `truncated(normal(0, 1), 0, inf)`"),
		newHabit(`START((?:log|logit)\((NAME)\))\s*(?:~|<-|=)`, "only a name can stand on the left",
			"transform the right side, as in `$2 ~ lognormal(meanlog, sdlog)` or `$2 = exp(…)`"),
		newHabit(`START((NAME)\.(NAME))\s*(?:~|<-|=)`, "a name has no points", "write `${2}_$3`; for a column of the data, write `$1:` with a colon"),
		newHabit(`START(NAME)\[1:(\w+)\]SET`, "a vector is declared by its size", "write `$1[$2]`, with a number in the brackets"),
		newHabit(`START(d(NAME) ?/ ?dt|d/dt ?\((NAME)\)|deriv\((NAME)\)|(NAME)')SET`, "a derivative goes by its variable's name", "write `$2$3$4$5:` under `derivatives`"),
		newHabit(`START(NAME)\s*([-+*/])=`, "an assignment has only `=`", "write `$1 = $1 $2 …`"),
		newHabit(`START(if)\s*\(.*\)\s*(?:\{|NAME\s*(?:<-|=[^=]))`, "`if` gives a value, and runs no statement", "write `x = if(condition, new value, x)`"),
		newHabit(`\b(if)\s*\(.*\belse\b`, "`if` takes its branches as arguments", conditionalHint),
		newHabit(`NAME\((?:(?:[^()]|\([^()]*\))*?,)??\s*(NAME)\s*=[^=]`, "arguments have no names here",
			"give them in order, as in `normal(mean, sd)`, `negative_binomial(mean, size)` or `gamma(shape, rate)`, whose rate is 1 / scale"),
		newHabit(`(%/%)`, "there is no `%/%`", "write `floor(a / b)`"),
		newHabit(`(%%)`, "there is no `%%`", "write `%`"),
		newHabit(`(%\*%)`, "there is no `%*%`", "write `sum(a * b)`"),
		newHabit(`\s(\.([*/^]))`, "vectors are worked element by element anyway", "write `$2`"),
		newHabit(`\b((\d+)L)\b`, "a whole number needs no mark", "write `$2`"),
		newHabit(`^\s*(inputs|columns):\s*(?:c\()?(NAME(?:, *NAME)+)\)?\s*$`, "a list needs square brackets", "write `$1: [$2]`"),
	}
})

// correctHabit replaces a mistake by the habit that caused it, if its line shows one. YAML may stumble only on the next line.
func correctHabit(mistake *Error, lines []string) *Error {
	first := mistake.Line
	if strings.HasPrefix(mistake.Message, invalidYAML) {
		first--
	}
	for number := max(first, 1); number <= min(mistake.Line, len(lines)); number++ {
		line, _, _ := strings.Cut(lines[number-1], "#")
		for _, h := range habits() {
			if at := h.pattern.FindStringSubmatchIndex(line); at != nil && !freeText.MatchString(line) {
				suggestion := wording.Shortened(wording.Printable(string(h.pattern.ExpandString(nil, h.suggestion, line, at))), 200)
				return &Error{number, 1 + utf8.RuneCountInString(line[:at[2]]), 1 + utf8.RuneCountInString(line[:at[3]]), h.message, suggestion}
			}
		}
	}
	return mistake
}

var freeText = regexp.MustCompile(`^\s*(?:name|title|about):`)
