package main

import (
	"bytes"
	"cmp"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/dire-go/dire/internal/web/browser/call"
)

// firstTopic is the one that the manual opens with.
const firstTopic = "page"

// The page's policy allows no inline style, which is how tables are aligned by default.
var markdown = goldmark.New(
	goldmark.WithExtensions(extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
	goldmark.WithParserOptions(parser.WithAutoHeadingID()),
)

// What scrolls sideways must be within the keyboard's reach, and a heading must take the focus.
var focusable = strings.NewReplacer(
	"<pre>", `<pre tabindex="0">`, "<table>", `<div class="scroll" tabindex="0"><table>`, "</table>", "</table></div>",
	` id="`+call.HeadingPrefix, ` tabindex="-1" id="`+call.HeadingPrefix, "<th></th>", "<td></td>",
)

// manual turns a project's docs/*.md into topics, in the order in which its
// README last names them, and returns their HTML by their names in the site.
func manual(project fs.FS) (topics []call.Topic, pages map[string][]byte, err error) {
	readme, err := fs.ReadFile(project, "README.md")
	if err != nil {
		return nil, nil, err
	}
	paths, err := fs.Glob(project, "docs/*.md")
	if err != nil {
		return nil, nil, err
	}
	order := map[string]int{}
	for _, path := range paths {
		order[strings.TrimSuffix(strings.TrimPrefix(path, "docs/"), ".md")] = cmp.Or(bytes.LastIndex(readme, []byte(path))+1, len(readme))
	}
	order[firstTopic] = 0
	names := slices.SortedFunc(maps.Keys(order), func(a, b string) int { return cmp.Or(order[a]-order[b], cmp.Compare(a, b)) })
	sources, titles := map[string][]byte{}, map[string]string{}
	for _, name := range names {
		if sources[name], err = fs.ReadFile(project, "docs/"+name+".md"); err != nil {
			return nil, nil, err
		}
		title, _, _ := strings.Cut(string(sources[name]), "\n")
		titles[name] = strings.ReplaceAll(strings.TrimLeft(title, "# "), "`", "")
		topics = append(topics, call.Topic{Name: name, Title: titles[name]})
	}
	pages = map[string][]byte{}
	for name, source := range sources {
		document := markdown.Parser().Parse(text.NewReader(source))
		adapter{name, source, titles}.adapt(document)
		var page bytes.Buffer
		if err := markdown.Renderer().Render(&page, source, document); err != nil {
			return nil, nil, err
		}
		pages[call.TopicAsset(name)] = []byte(focusable.Replace(page.String()))
	}
	return topics, pages, nil
}

type adapter struct {
	topic  string
	source []byte
	// titles has every topic's.
	titles map[string]string
}

// adapt fits a document into the page: its headings go under the page's own, links
// lead within the manual, and pictures and links to source files are left out.
func (a adapter) adapt(node ast.Node) {
	for child := node.FirstChild(); child != nil; {
		next := child.NextSibling()
		a.adapt(child)
		switch n := child.(type) {
		case *ast.Heading:
			n.Level++
			if id, found := n.AttributeString("id"); found {
				n.SetAttributeString("id", append([]byte(call.HeadingPrefix), id.([]byte)...))
			}
		case *ast.Image:
			node.RemoveChild(node, n)
		case *ast.Link:
			file, anchor, _ := strings.Cut(string(n.Destination), "#")
			switch target := cmp.Or(strings.TrimSuffix(file, ".md"), a.topic); {
			case a.titles[target] != "":
				// The reader sees titles, not files.
				if label, plain := n.FirstChild().(*ast.Text); plain && string(label.Value(a.source)) == file {
					n.ReplaceChild(n, label, ast.NewString([]byte(a.titles[target])))
				}
				n.Destination = []byte(call.ManualLink + target + "/" + anchor)
			case !strings.HasPrefix(file, "https://"):
				for n.HasChildren() {
					node.InsertBefore(node, n, n.FirstChild())
				}
				node.RemoveChild(node, n)
			}
		}
		child = next
	}
}
