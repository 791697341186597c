package modelfile

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/dire-go/dire/internal/text/wording"
)

// A value is a piece of YAML with its place.
type value struct {
	place
	node *yaml.Node
}

// An entry is one `key: value` line.
type entry struct {
	key     string
	at      place
	keyNode *yaml.Node
	value
}

// YAML's parser recurses, so what could nest deeply is refused before it starts.
const (
	maxBrackets = 1000
	maxIndent   = 100
)

// codeFence matches what surrounds a model that was pasted from Markdown.
var codeFence = regexp.MustCompile("(?m)^```[a-z]* *$")

// readYAML returns the file's single document.
func readYAML(text string) value {
	if len(text) > MaxBytes {
		place{}.fail("is this the data file?", "a model file has %d KB at most, and this has %d", MaxBytes>>10, (len(text)+1023)>>10)
	}
	lines := linesOf(text)
	checkLines(lines)
	read := slices.Clone(lines)
	acceptStatements(read)
	documents, problem := decode(strings.Join(read, "\n"))
	switch {
	case problem != "":
		failSyntax(read, problem)
	case len(documents) == 0:
		place{}.fail("start with `parameters:`, or from a file of the gallery", "the model file is empty")
	case len(documents) > 1:
		place{line: documents[1].Line}.fail("remove the `---`, or put each model in a file of its own", "a second document starts here")
	}
	rejoin(documents[0])
	return value{place: place{lines: lines}}.child(documents[0])
}

func linesOf(text string) []string {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(strings.TrimPrefix(text, "\ufeff"))
	return strings.Split(codeFence.ReplaceAllString(text, ""), "\n")
}

func checkLines(lines []string) {
	brackets := 0
	for i, line := range lines {
		at := place{line: i + 1}
		brackets += strings.Count(line, "[") + strings.Count(line, "{")
		switch {
		case !utf8.ValidString(line) || strings.ContainsAny(line, "\x00\u0085\u2028\u2029"):
			at.fail("save the file as plain UTF-8 text", "this line is not plain text")
		case brackets > maxBrackets:
			at.fail("simplify the model", "a model file has %d square and curly brackets at most", maxBrackets)
		case len(line) > maxIndent && strings.Trim(line[:maxIndent], " \t-?:") == "" && strings.TrimSpace(line) != "":
			at.fail("indent by two spaces for each level", "this line is nested too deeply")
		}
	}
}

var yamlPrefix = regexp.MustCompile(`^yaml: (line \d+: )?`)

// decode returns the documents that are not empty, two at most. Aliases stay unexpanded.
func decode(text string) (documents []*yaml.Node, problem string) {
	for decoder := yaml.NewDecoder(strings.NewReader(text)); len(documents) < 2; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, yamlPrefix.ReplaceAllString(err.Error(), "")
		}
		if len(document.Content) > 0 && !(value{node: document.Content[0]}).empty() {
			documents = append(documents, document.Content[0])
		}
	}
	return documents, ""
}

const invalidYAML = "this is not valid YAML"

// failSyntax points at the first line that brings the problem about. The
// library names only the line on which the enclosing section starts.
func failSyntax(lines []string, problem string) {
	i := sort.Search(len(lines)-1, func(i int) bool {
		_, found := decode(strings.Join(lines[:i+1], "\n") + "\n")
		return found == problem
	})
	indent := lines[i][:len(lines[i])-len(strings.TrimLeft(lines[i], " \t"))]
	at := place{line: i + 1, column: len(indent) + 1}
	suggestion := "write `name: value` with a space after the colon, or `- ` before each item of a list, and indent the lines of a section alike"
	switch {
	case strings.Contains(indent, "\t"):
		at.column, suggestion = strings.Index(indent, "\t")+1, "indent with spaces, not tabs"
	case strings.Contains(lines[i], "?"):
		suggestion = conditionalHint
	case statement.MatchString(lines[i]):
		suggestion = "indent it under a section such as `parameters:` or `observe:`, or under `step:` with `- ` before it"
	case strings.ContainsAny(lines[i], "{") && strings.Contains(lines[i], "[") || strings.Count(lines[i], "[") > 1:
		suggestion = "inside `{…}` or `[…]`, put quotes around what holds square brackets, or give each entry a line of its own"
	}
	at.fail(suggestion, invalidYAML+" (%s)", wording.Printable(problem))
}

func (v value) child(node *yaml.Node) value {
	child := value{place{lines: v.lines, line: node.Line, column: node.Column}, node}
	switch {
	case node.Kind == yaml.AliasNode || node.Anchor != "":
		child.fail("name a shared expression under `define`", "YAML's anchors and aliases are not allowed")
	case node.Style&yaml.TaggedStyle != 0 || node.Kind == yaml.ScalarNode && child.startsWith('!'):
		child.fail("write `not` for a negation", "YAML's tags, which start with `!`, are not allowed")
	}
	return child
}

func (v value) startsWith(r rune) bool {
	if v.line > len(v.lines) {
		return false
	}
	line := []rune(v.lines[v.line-1])
	return v.column <= len(line) && line[v.column-1] == r
}

func (v value) empty() bool {
	return v.node == nil || v.node.Kind == yaml.ScalarNode && v.node.Value == ""
}

// absent tells whether a section is empty, or is YAML's `~` or `null`.
func (v value) absent() bool { return v.empty() || v.node.Tag == "!!null" }

// entries reads a mapping, of which example shows one line.
func (v value) entries(example string) []entry {
	if v.absent() {
		return nil
	}
	if v.node.Kind != yaml.MappingNode {
		v.fail("write lines such as `"+example+"`, with a space after the colon and no dash", "names with values are expected here")
	}
	var entries []entry
	seen := map[string]int{}
	for i := 0; i < len(v.node.Content); i += 2 {
		key := v.child(v.node.Content[i])
		e := entry{key.text(), key.place, key.node, v.child(v.node.Content[i+1])}
		if line, twice := seen[e.key]; twice {
			key.fail("remove or rename one", "%s is given already on line %d", quote(e.key), line)
		}
		if e.empty() {
			e.place = e.at
		}
		seen[e.key], entries = key.line, append(entries, e)
		key.checkCount(len(entries))
	}
	return entries
}

// items reads a list, of which example shows one item. A lone value is a list of one.
func (v value) items(example string) []value {
	switch {
	case v.absent():
		return nil
	case v.node.Kind == yaml.ScalarNode:
		return []value{v}
	case v.node.Kind != yaml.SequenceNode:
		v.fail("write lines such as `- "+example+"`", "a list is expected here")
	}
	items := make([]value, len(v.node.Content))
	for i, node := range v.node.Content {
		items[i] = v.child(node)
		items[i].checkCount(i + 1)
	}
	return items
}

func (p place) checkCount(count int) {
	if count > maxEntries {
		p.fail("simplify the model", "a section has %d entries at most", maxEntries)
	}
}

func (v value) isList() bool { return v.node.Kind == yaml.SequenceNode && len(v.node.Content) > 0 }

// keyValue returns an entry's key as a value, to be read as an expression.
func (e entry) keyValue() value { return value{e.at, e.keyNode} }

// text reads a single value.
func (v value) text() string {
	switch {
	case v.node == nil:
		return ""
	case v.node.Kind == yaml.ScalarNode:
		return v.node.Value
	case len(v.node.Content) > 0 && strings.Contains(v.node.Content[0].Value, "?"):
		v.fail(conditionalHint, "YAML takes this colon for the start of a value")
	}
	v.fail("remove the colon, dash or brackets, or put the text in quotes", "a single value is expected here")
	return ""
}

// inside returns the place at which the text of a single value starts.
func (v value) inside() place {
	at := v.place
	switch {
	case v.empty():
	case v.node.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		at.column++
	case v.node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		at.line, at.column = at.line+1, 1
	}
	return at
}

// comment returns the remark at the end of a value's line.
func (v value) comment() string { return oneLine(strings.TrimLeft(v.node.LineComment, "# ")) }

func oneLine(s string) string { return strings.Join(strings.Fields(wording.Printable(s)), " ") }
