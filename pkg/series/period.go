package series

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A periods is a set of the things that a number beside a year may count.
type periods uint8

const (
	bySeason periods = 1 << iota // 2001/02
	byMonth
	byQuarter
	byHalf
	byWeek
	byDay
	byYear // there is no such number

	byAnyPart = byMonth | byQuarter | byHalf | byWeek | byDay
)

// thatHold returns those of the periods of which a year has a number n.
func (p periods) thatHold(n int) periods {
	for _, limit := range []struct {
		p           periods
		first, last int
	}{{byMonth, 1, 12}, {byQuarter, 1, 4}, {byHalf, 1, 2}, {byWeek, 0, 53}, {byDay, 1, 366}} {
		if n < limit.first || n > limit.last {
			p &^= limit.p
		}
	}
	return p
}

var (
	// periodWords holds the words and letters for each period, folded.
	periodWords = func() map[string]periods {
		all := map[string]periods{}
		for p, words := range map[periods]string{
			byMonth: "m|mm|mo|mon|month|months|mois|monat|mes|mese|maand|månad|måned|miesiąc|měsíc|kuukausi|hónap|ay|bulan|tháng|месяц|月|月份|월",
			byQuarter: "q|qtr|quarter|t|tr|trim|trimestre|quartal|vj|vierteljahr|k|kv|kvartal|kw|kwartaal|kwartał|čtvrtletí|negyedév|" +
				"çeyrek|neljännes|τρίμηνο|кв|квартал|季|季度|四半期|분기",
			byHalf: "h|half|halfyear|hj|halbjahr|s|sem|semester|semestre|半期|반기", //nolint:misspell // French and Spanish
			byWeek: "w|ww|wk|week|weeks|epiweek|isoweek|ew|cw|kw|woche|kalenderwoche|meldewoche|s|se|sem|semaine|semana|settimana|" +
				"u|uge|uke|v|vecka|viikko|tydzień|týden|неделя|週|周|주|주차",
			byDay: "d|day|days|doy|yday|dayofyear|jour|tag|día|giorno|dag|день|日|일",
		} {
			for word := range strings.SplitSeq(fold(words), "|") {
				all[word] |= p
			}
		}
		return all
	}()
	// fillers say nothing of which date is meant.
	fillers = wordSet(fold("de|del|du|of|the|le|am|den|st|nd|rd|th|er|re|e|ème|o|a|p|r|gada|г|года|第|期|제|ending|ended|end|epi|iso|mmwr"))
	// ordinals spell out the numbers of quarters.
	ordinals = []map[string]bool{
		wordSet("first|erstes|premier|primer|primo|primeiro|eerste"), wordSet("second|zweites|deuxieme|segundo|secondo|tweede"),
		wordSet("third|drittes|troisieme|tercer|terzo|terceiro|derde"), wordSet("fourth|viertes|quatrieme|cuarto|quarto|vierde"),
	}
	// yearMarks make a year of a number that stands alone.
	yearMarks = wordSet(fold("y|yr|year|fy|cy|x|jj|jahr|année|año|г|год|年|年度|년|년도"))
	eras      = map[string]int{"令和": 2018, "平成": 1988, "昭和": 1925, "民國": 1911, "民国": 1911}
	romans    = strings.Fields("i ii iii iv v vi vii viii ix x xi xii")
	// hanNumerals are those of months and quarters. 元 is an era's first year.
	hanNumerals = strings.NewReplacer("十一", "11", "十二", "12", "十", "10", "一", "1", "二", "2", "三", "3", "四半期", "四半期",
		"四", "4", "五", "5", "六", "6", "七", "7", "八", "8", "九", "9", "元年", "1年", "第", " ", "月期", "月")
)

// A phrase is what the words and numbers of a label say.
type phrase struct {
	numbers []string
	month   int     // from a name
	periods periods // that its words name
	isYear  bool
	roman   bool // a number was a Roman one
	longest int  // letters in the longest word for a period
}

// readPhrase reads a folded label. It fails at a word that is not about time.
func readPhrase(s string) (p phrase, ok bool) {
	era := 0
	if strings.ContainsFunc(s, func(r rune) bool { return unicode.Is(unicode.Han, r) }) {
		s = hanNumerals.Replace(s)
	}
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			if !strings.ContainsRune(" -–~〜/.,:_'’°()[]*", r) {
				return p, false
			}
			s = s[size:]
			continue
		}
		isSameKind := unicode.IsLetter
		if unicode.IsDigit(r) {
			isSameKind = unicode.IsDigit
		}
		rest := strings.TrimLeftFunc(s, isSameKind)
		word := s[:len(s)-len(rest)]
		if s = rest; eras[word] > 0 {
			era = eras[word]
		} else if !p.add(word) {
			return p, false
		}
	}
	if era > 0 && len(p.numbers) > 0 {
		p.numbers[0] = itoa(era + atoi(p.numbers[0]))
	}
	return p, true
}

func (p *phrase) add(word string) bool {
	month := monthsByName()[word]
	ordinal := 1 + slices.IndexFunc(ordinals, func(words map[string]bool) bool { return words[word] })
	switch {
	case allDigits(word):
		p.numbers = append(p.numbers, word)
		return len(word) <= 4 && len(p.numbers) <= 4
	case month > 0:
		if p.month == 0 { // of Jan-Mar, the start
			p.month = month
		}
	case yearMarks[word]:
		p.isYear = true
	case periodWords[word] != 0:
		p.periods |= periodWords[word]
		if p.longest = max(p.longest, len(word)); word == "v" || word == "mo" || word == "mon" {
			p.longest = 1
		}
	case slices.Contains(romans, word):
		p.numbers, p.roman = append(p.numbers, itoa(slices.Index(romans, word)+1)), true
	case ordinal > 0:
		p.numbers = append(p.numbers, itoa(ordinal))
	default:
		return fillers[word] || weekdays()[word]
	}
	return true
}

// A part is a period without its year, as "March", "Q1", "M03" or "Day 7".
type part struct {
	number  int
	periods periods
	// sure says that the label is hardly anything else, as S1 may be a site.
	sure bool
}

func readPart(cell string) (part, bool) {
	if cell == "" || len(cell) > 40 {
		return part{}, false
	}
	p, ok := readPhrase(fold(cell))
	switch {
	case !ok:
	case p.month > 0:
		return part{p.month, byMonth, true}, len(p.numbers) == 0
	case len(p.numbers) != 1 || len(p.numbers[0]) > 3:
	case p.periods != 0:
		padded := p.numbers[0][0] == '0' || len(p.numbers[0]) == 2
		sure := p.longest > 2 || cell[0] == 'Q' || padded && (cell[0] == 'M' || cell[0] == 'W')
		return part{atoi(p.numbers[0]), p.periods, sure}, true
	case p.roman:
		return part{atoi(p.numbers[0]), byMonth | byQuarter | byHalf, false}, true
	}
	return part{}, false
}

// periodsNamed returns the periods that a column's name speaks of.
func periodsNamed(name string) (named periods) {
	for _, word := range nameWords(name) {
		if word = strings.TrimPrefix(fold(word), "year"); len(word) > 1 {
			named |= periodWords[word]
		}
	}
	if named == 0 && strings.Contains(strings.ToLower(name), "week") {
		return byWeek
	}
	return named
}
