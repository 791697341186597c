package export

import (
	"strings"
	"unicode"
)

// line joins words, each quoted as a shell needs it.
func line(words []string, quoted func(word string) string) string {
	all := make([]string, len(words))
	for i, word := range words {
		all[i] = quoted(word)
	}
	return strings.Join(all, " ")
}

// madeOf tells whether a word has only ASCII letters, digits and these marks, and is not empty.
func madeOf(word, marks string) bool {
	return word != "" && !strings.ContainsFunc(word, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(marks, r)
	})
}

func posixQuoted(word string) string {
	// zsh expands a word that starts with an equals sign.
	if madeOf(word, "_-+=.,:/@") && word[0] != '=' {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// PowerShell ends a string at a typographer's single quote too.
var powerShellQuotes = strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛")

func powerShellQuoted(word string) string {
	marks := "_-+=.:/"
	// PowerShell splits a word that starts with a hyphen at a dot or a colon, and may keep "--" for itself.
	if strings.HasPrefix(word, "-") {
		marks = "-"
	}
	if madeOf(word, marks) && word != "--" {
		return word
	}
	return "'" + powerShellQuotes.Replace(word) + "'"
}
