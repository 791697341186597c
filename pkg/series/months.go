package series

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// monthNames has a line for each language, with a slash between forms of a name.
// Where two languages shorten different months alike, the earlier has its way.
const monthNames = `january february march april may june july august september october november december
januar/jänner februar/feber märz/maerz/mrz april mai juni juli august september oktober november dezember
janvier février mars avril mai juin juillet août septembre octobre novembre décembre
enero febrero marzo abril mayo junio julio agosto septiembre/setiembre octubre noviembre diciembre
janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro
gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
januari februari maart/mrt april mei juni juli augustus september oktober november december
januari februari marts april maj juni juli augusti september oktober november desember
gener febrer març abril maig juny juliol agost setembre octubre novembre desembre
ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie
styczeń/stycznia luty/lutego marzec/marca kwiecień/kwietnia maja czerwiec/czerwca lipiec/lipca sierpień/sierpnia wrzesień/września październik/października listopada grudzień/grudnia
leden/ledna února březen/března duben/dubna květen/května červen/června červenec/července srpen/srpna září říjen/října listopadu prosinec/prosince
január február március április május június július augusztus szeptember október november december
tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta syyskuuta lokakuuta marraskuuta joulukuuta
január február marec/marca apríl máj jún júl august september október november december
januar februar marec april maj junij julij avgust september oktober november december
jaanuar veebruar märts aprill mai juuni juuli august september oktoober november detsember
janvāris februāris marts aprīlis maijs jūnijs jūlijs augusts septembris oktobris novembris decembris
sausis/sausio vasaris/vasario kovas/kovo balandis/balandžio gegužės birželis/birželio liepa/liepos rugpjūtis/rugpjūčio rugsėjis/rugsėjo spalis/spalio lapkritis/lapkričio gruodis/gruodžio
januari februari maret april mei juni juli agustus september oktober november desember
ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık
январь/января февраль/февраля марта апрель/апреля май/мая июнь/июня июль/июля августа сентябрь/сентября октябрь/октября ноябрь/ноября декабрь/декабря
януари февруари март април май юни юли август септември октомври ноември декември
січень/січня лютий/лютого березень/березня квітень/квітня травень/травня червень/червня липень/липня серпень/серпня вересень/вересня жовтень/жовтня листопада грудень/грудня
ιανουάριος/ιανουαρίου φεβρουάριος/φεβρουαρίου μάρτιος/μαρτίου απρίλιος/απριλίου μάιος/μαΐου ιούνιος/ιουνίου ιούλιος/ιουλίου αύγουστος/αυγούστου σεπτέμβριος/σεπτεμβρίου οκτώβριος/οκτωβρίου νοέμβριος/νοεμβρίου δεκέμβριος/δεκεμβρίου`

// monthsByName maps each name, and each start of three letters or more, to its
// month, or to 0 if it starts two months of one language.
var monthsByName = sync.OnceValue(func() map[string]int {
	all := map[string]int{}
	for language := range strings.Lines(fold(monthNames)) {
		starts, whole := map[string]int{}, map[string]int{}
		for i, forms := range strings.Fields(language) {
			for name := range strings.SplitSeq(forms, "/") {
				whole[name] = i + 1
				for letters, n := []rune(name), 3; n <= len(letters); n++ {
					start, month := string(letters[:n]), i+1
					if other, seen := starts[start]; seen && other != month {
						month = 0
					}
					starts[start] = month
				}
			}
		}
		for start, month := range starts {
			if _, taken := all[start]; !taken {
				all[start] = max(month, whole[start])
			}
		}
	}
	return all
})

// weekdayNames has a line for each language.
const weekdayNames = `monday tuesday wednesday thursday friday saturday sunday
montag dienstag mittwoch donnerstag freitag samstag sonntag
lundi mardi mercredi jeudi vendredi samedi dimanche
lunes martes miércoles jueves viernes sábado domingo
segunda terça quarta quinta sexta sábado domingo feira
lunedì martedì mercoledì giovedì venerdì sabato domenica
maandag dinsdag woensdag donderdag vrijdag zaterdag zondag
måndag tisdag onsdag torsdag fredag lördag söndag mandag tirsdag lørdag søndag
poniedziałek wtorek środa czwartek piątek sobota niedziela
pondělí úterý středa čtvrtek pátek sobota neděle
понедельник вторник среда четверг пятница суббота воскресенье пн чт пт сб вс`

// weekdays holds each name, and its starts of two to four letters.
var weekdays = sync.OnceValue(func() map[string]bool {
	all := map[string]bool{}
	for name := range strings.FieldsSeq(fold(weekdayNames)) {
		all[name] = true
		for letters, n := []rune(name), 2; n <= min(len(letters), 4); n++ {
			all[string(letters[:n])] = true
		}
	}
	return all
})

// monthNumber returns the month that a name or its start stands for, or 0.
func monthNumber(name string) int { return monthsByName()[fold(strings.TrimSuffix(name, "."))] }

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// fold returns text in lower case, without accents, and with full-width letters and digits as plain ones.
func fold(text string) string {
	if isASCII(text) {
		return strings.ToLower(text)
	}
	return norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r == 'ı':
			return 'i'
		case r == 'ς':
			return 'σ'
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text)))
}
