package modelfile

import "strings"

// suggest names the choice that word most likely misspells, or else says otherwise.
func suggest(word string, choices []string, otherwise string) string {
	least := min(len(word)/3+1, len(word)-1, 3) + 1
	for _, choice := range choices {
		if d := distance(strings.ToLower(word), strings.ToLower(choice)); d < least {
			least, otherwise = d, "did you mean "+quote(choice)+"?"
		}
	}
	return otherwise
}

// suggestAmong is suggest for a closed set, which it lists if none is near.
func suggestAmong(word string, choices []string) string {
	return suggest(word, choices, "use one of "+strings.Join(choices, ", "))
}

// distance is Levenshtein's, in bytes.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
