package main

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/dire-go/dire/internal/web/browser/call"
)

func TestManualLinksWithinItself(t *testing.T) {
	topics, pages, err := manual(fstest.MapFS{
		"README.md":      {Data: []byte("docs/zebra.md, docs/models.md, docs/page.md")},
		"docs/apart.md":  {Data: []byte("# Apart\n")},
		"docs/zebra.md":  {Data: []byte("# Zebra\n")},
		"docs/models.md": {Data: []byte("# Model files\n\n## Two words\n")},
		"docs/page.md": {Data: []byte("# The page\n\n[models.md](models.md#two-words) [here](#the-page) [code](../main.go) ![picture](a.png) <script>x</script>\n\n" +
			"| a |\n| --: |\n| 1 |\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	want := []call.Topic{{Name: "page", Title: "The page"}, {Name: "zebra", Title: "Zebra"}, {Name: "models", Title: "Model files"}, {Name: "apart", Title: "Apart"}}
	if !slices.Equal(topics, want) {
		t.Errorf("the topics are %v", topics)
	}
	text := string(pages[call.TopicAsset("page")]) + string(pages[call.TopicAsset("models")])
	for part, want := range map[string]bool{
		`href="#manual/models/two-words">Model files<`: true, `href="#manual/page/the-page"`: true, `<h3 tabindex="-1" id="manual-two-words">`: true, " code ": true,
		"main.go": false, "<img": false, "<script": false, "style=": false, "<h1": false,
	} {
		if strings.Contains(text, part) != want {
			t.Errorf("it has %s: %v\n%s", part, !want, text)
		}
	}
}

func TestEveryModelIsOfferedWithAPictureAndASample(t *testing.T) {
	all, samples, err := offers()
	if err != nil {
		t.Fatal(err)
	}
	var fields []string
	for _, o := range all {
		fields = append(fields, o.Field)
		if o.Field == "" || o.About == "" || len(o.Picture) == 0 || strings.Contains(o.Picture[0], "NaN") || !o.BuiltIn && len(samples[call.SampleAsset(o.Name)]) == 0 {
			t.Errorf("%s is offered as %+v", o.Name, o)
		}
	}
	if runs := slices.Compact(fields); len(slices.Compact(slices.Sorted(slices.Values(runs)))) != len(runs) {
		t.Errorf("the fields are not together: %v", runs)
	}
}
