package modelfile

import (
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// What people type from habit, which YAML would refuse or misread.

var (
	namedSections = []string{"parameters", "constants", "example", "define", "derived", "state", "derivatives", "noise", "observe", "sample"}
	// statement matches the start of `rate ~ uniform(0, 1)`, `N <- 763` or `- N = 763`.
	statement = regexp.MustCompile(`^(\s*)(- +)?(` + namePattern + `(?:\[[^\]:]*\])?\s*)(~|<-|=)([^=]|$)`)
	// hasColon matches a line that YAML reads as it is, such as that of a column `dose=10`.
	hasColon = regexp.MustCompile(`^[^#]*:(\s|$)`)
)

// acceptStatements puts a colon for the `~`, `<-` or `=` of lines in the sections that give names values.
func acceptStatements(lines []string) {
	section, top, inner := "", -1, -1
	for i, line := range lines {
		text := strings.TrimLeft(line, " ")
		indent := len(line) - len(text)
		switch {
		case strings.TrimSpace(text) == "" || text[0] == '#' || text == "---":
			continue
		case top < 0 || indent <= top && text[0] != '-':
			key, rest, _ := strings.Cut(text, ":")
			if rest = strings.TrimSpace(rest); rest != "" && rest[0] != '#' {
				key = "" // its value goes on, or is complete
			}
			section, top, inner = key, indent, -1
			continue
		case inner < 0:
			inner = indent
		}
		if match := statement.FindStringSubmatch(line); match != nil && !hasColon.MatchString(line) && indent == inner && indent > top && slices.Contains(namedSections, section) {
			colon := ": "
			if match[4] != "<-" && match[5] == " " {
				colon = ":" // which keeps the columns of what follows
			}
			name := match[3]
			if section == "observe" { // y[t] is the column y
				name = strings.Replace(name, "[t]", "   ", 1)
			}
			lines[i] = match[1] + strings.Repeat(" ", len(match[2])) + name + colon + line[len(match[0])-len(match[5]):]
		}
	}
}

// rejoin mends the lists and mappings in `[…]` and `{…}`, where YAML splits
// `uniform(-1, 1)` at its comma. A mapping then has the rest as a key with no value.
func rejoin(node *yaml.Node) {
	var content []*yaml.Node
	for i := 0; i < len(node.Content); i++ {
		child := node.Content[i]
		rejoin(child)
		if last := len(content) - 1; node.Style&yaml.FlowStyle != 0 && last >= 0 && isOpen(content[last]) && child.Kind == yaml.ScalarNode {
			if node.Kind == yaml.SequenceNode || i%2 == 0 && (value{node: node.Content[i+1]}).empty() {
				if content[last].Value += ", " + child.Value; node.Kind == yaml.MappingNode {
					i++
				}
				continue
			}
		}
		content = append(content, child)
	}
	node.Content = content
}

func isOpen(node *yaml.Node) bool {
	return node.Kind == yaml.ScalarNode && node.Style == 0 && strings.Count(node.Value, "(") > strings.Count(node.Value, ")")
}
