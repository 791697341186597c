package series_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/dire-go/dire/pkg/series"
)

// A published is a made-up file in the manner of an agency or an instrument,
// with the series that it holds, its first and last times, and part of a note that it must get.
type published struct {
	name, file        string
	opts              series.Options
	want, times, note string
}

func columns(names ...string) series.Options { return series.Options{Columns: names} }

func where(pairs ...string) (opts series.Options) {
	for _, pair := range pairs {
		column, value, _ := strings.Cut(pair, "=")
		opts.Where = append(opts.Where, series.Condition{Column: column, Value: value})
	}
	return opts
}

var none series.Options

func span(s series.Series) string {
	if s.Times == nil {
		return ""
	}
	return s.TimeLabel(0) + " to " + s.TimeLabel(s.Rows()-1)
}

func checkPublished(t *testing.T, files []published) {
	t.Helper()
	for _, f := range files {
		reading, err := series.Read([]byte(f.file), f.opts)
		if err != nil {
			t.Errorf("%s: %v", f.name, err)
			continue
		}
		if got, times := show(reading.Series), span(reading.Series); got != f.want || times != f.times {
			t.Errorf("%s:\n got %s, %s\nwant %s, %s\n%q", f.name, got, times, f.want, f.times, reading.Notes)
		} else if !strings.Contains(strings.Join(reading.Notes, "\n"), f.note) {
			t.Errorf("%s: no note says %q in %q", f.name, f.note, reading.Notes)
		}
	}
}

// TestSpellingsOfTime gives each spelling four times, of which the third is
// missing, in order and newest first. Only a reader that understands them finds the gap.
func TestSpellingsOfTime(t *testing.T) {
	for times, spellings := range map[string][]string{
		"2021-W51 to 2022-W02": {
			"2021-W51|2021-W52|2022-W02", "2021W51|2021W52|2022W02", "2021-51|2021-52|2022-02", "202151|202152|202202", "2021_51|2021_52|2022_02",
			"2021/51|2021/52|2022/2", "51/2021|52/2021|02/2022", "KW 51/2021|KW 52/2021|KW 2/2022", "2021-KW51|2021-KW52|2022-KW02",
			"2021-S51|2021-S52|2022-S02", "Week 51 2021|Week 52 2021|Week 2 2022", "2021 wk 51|2021 wk 52|2022 wk 2", "2021.51|2021.52|2022.02",
			"2021年第51周|2021年第52周|2022年第2周", "2021U51|2021U52|2022U02", "SE 51/2021|SE 52/2021|SE 02/2022", "W51-21|W52-21|W02-22",
			"2021-T51|2021-T52|2022-T02",
		},
		"2021-Q3 to 2022-Q2": {
			"2021-T3|2021-T4|2022-T2", "2021T3|2021T4|2022T2", "T3 2021|T4 2021|T2 2022", "3T2021|4T2021|2T2022", "3T21|4T21|2T22", "Q3-21|Q4-21|Q2-22",
			"3. Quartal 2021|4. Quartal 2021|2. Quartal 2022", "3e trimestre 2021|4e trimestre 2021|2e trimestre 2022", "2021K3|2021K4|2022K2",
			"3º trimestre 2021|4º trimestre 2021|2º trimestre 2022", "III trimestre 2021|IV trimestre 2021|II trimestre 2022", "2021-III|2021-IV|2022-II",
			"2021年第三季度|2021年第四季度|2022年第二季度", "2021年第3四半期|2021年第4四半期|2022年第2四半期", "2021년 3분기|2021년 4분기|2022년 2분기",
			"2021.3/4|2021.4/4|2022.2/4", "2021年7-9月期|2021年10-12月期|2022年4-6月期", "2021:3|2021:4|2022:2", "20213|20214|20222", "2021.3|2021.4|2022.2",
			"Jul-Sep 2021|Oct-Dec 2021|Apr-Jun 2022", "III кв. 2021|IV кв. 2021|II кв. 2022", "2021KW03|2021KW04|2022KW02", "2021 Quarter 3|2021 Quarter 4|2022 Quarter 2",
			"Third quarter 2021|Fourth quarter 2021|Second quarter 2022", "2021 3. Çeyrek|2021 4. Çeyrek|2022 2. Çeyrek",
		},
		"2021-10 to 2022-01": {
			"2021.10|2021.11|2022.01", "2021.1|2021.11|2022.01", "2021,10|2021,11|2022,01", "202110|202111|202201", "10.2021|11.2021|01.2022", "2021M10|2021M11|2022M01",
			"out/2021|nov/2021|jan/2022", "out/21|nov/21|jan/22", "octubre de 2021|noviembre de 2021|enero de 2022", "ott-21|nov-21|gen-22", "oct.-21|nov.-21|janv.-22",
			"Okt 2021|Nov 2021|Jän 2022", "2021 oktober|2021 november|2022 januari", "październik 2021|listopad 2021|styczeń 2022", "říjen 2021|listopad 2021|leden 2022",
			"октябрь 2021|ноябрь 2021|январь 2022", "Ekim 2021|Kasım 2021|Ocak 2022", "lokakuu 2021|marraskuu 2021|tammikuu 2022", "Οκτώβριος 2021|Νοέμβριος 2021|Ιανουάριος 2022",
			"2021年10月|2021年11月|2022年1月", "2021年十月|2021年十一月|2022年一月", "令和3年10月|令和3年11月|令和4年1月", "2021년 10월|2021년 11월|2022년 1월",
			"2021. 10|2021. 11|2022. 01", "2021. október|2021. november|2022. január", "2021 OCT|2021 NOV|2022 JAN", "２０２１年１０月|２０２１年１１月|２０２２年１月",
			"1. Oktober 2021|1. November 2021|1. Januar 2022", "1er octobre 2021|1er novembre 2021|1er janvier 2022", "2021MM10|2021MM11|2022MM01",
			"2021 m. spalis|2021 m. lapkritis|2022 m. sausis", "октомври 2021|ноември 2021|януари 2022", "2021/10|2021/11|2022/01 p)",
		},
		"2021-12-30 to 2022-01-02": {
			"2021. 12. 30.|2021. 12. 31.|2022. 1. 2.", "30. 12. 2021|31. 12. 2021|2. 1. 2022", "2021 12 30|2021 12 31|2022 01 02", "30 / 12 / 2021|31 / 12 / 2021|02 / 01 / 2022",
			"2021년 12월 30일|2021년 12월 31일|2022년 1월 2일", "2021年12月30日|2021年12月31日|2022年1月2日", "30. Dez. 2021|31. Dez. 2021|2. Jan. 2022",
			"30 de diciembre de 2021|31 de diciembre de 2021|2 de enero de 2022", "30 декабря 2021 г.|31 декабря 2021 г.|2 января 2022 г.", "30DEC2021|31DEC2021|02JAN2022",
			"Thursday, December 30th, 2021|Friday, December 31st, 2021|Sunday, January 2nd, 2022", "Do, 30.12.2021|Fr, 31.12.2021|So, 02.01.2022", "2021364|2021365|2022002",
			"21/12/30|21/12/31|22/01/02", "2021-W52-4|2021-W52-5|2021-W52-7", "2021. dec. 30.|2021. dec. 31.|2022. jan. 2.", "30.XII.2021|31.XII.2021|2.I.2022",
			"2021/12/30(木)|2021/12/31(金)|2022/01/02(日)", "gio 30 dic 2021|ven 31 dic 2021|dom 2 gen 2022", "30DEC2021:00:00:00|31DEC2021:00:00:00|02JAN2022:00:00:00",
			"Thu Dec 30 00:00:00 UTC 2021|Fri Dec 31 00:00:00 UTC 2021|Sun Jan 2 00:00:00 UTC 2022",
		},
		"2021-12-31 22:00 to 2022-01-01 01:00": {
			"2021123122|2021123123|2022010101", "202112312200|202112312300|202201010100", "20211231T2200|20211231T2300|20220101T0100", "2021-12-31T22|2021-12-31T23|2022-01-01T01",
			"31.12.2021 22:00 Uhr|31.12.2021 23:00 Uhr|01.01.2022 01:00 Uhr", "12/31/2021 10:00 PM|12/31/2021 11:00 PM|1/1/2022 1:00 AM",
			"31.12.2021 22:00 - 31.12.2021 23:00|31.12.2021 23:00 - 01.01.2022 00:00|01.01.2022 01:00 - 01.01.2022 02:00", "2021. 12. 31. 오후 10:00|2021. 12. 31. 오후 11:00|2022. 1. 1. 오전 1:00",
		},
		"2018 to 2021":    {"FY2018|FY2019|FY2021", "2018年|2019年|2021年", "2018/19|2019/20|2021/22", "2018-2019|2019-2020|2021-2022", "2018|2019 p|2021*", "平成30年|令和元年|令和3年"},
		"Dec 30 to Jan 2": {"Dec 30|Dec 31|Jan 2", "30-Dec|31-Dec|2-Jan"},
		"1 to 4":          {"Day 1|Day 2|Day 4", "1 h|2 h|4 h"},
		"23:00 to 26:00":  {"23:00:00|24:00:00|26:00:00", "0 days 23:00:00|1 days 00:00:00|1 days 02:00:00", "23 h 0 min|24 h 0 min|26 h 0 min"},
	} {
		for _, spelling := range spellings {
			cells := strings.Split(spelling, "|")
			checkPublished(t, []published{
				{spelling, fmt.Sprintf("Period;n\n%s;5\n%s;7\n%s;6\n", cells[0], cells[1], cells[2]), none, "n: 5 7 NA 6", times, "skips 1 time"},
				{spelling + " backwards", fmt.Sprintf("Period\tn\n%s\t6\n%s\t7\n%s\t5\n", cells[2], cells[1], cells[0]), none, "n: 5 7 NA 6", times, "oldest first"},
			})
		}
	}
}

var timeTables = []published{
	{"week 53", "week,n\n202052,5\n202053,7\n202101,6\n", none, "n: 5 7 6", "2020-W52 to 2021-W01", ""},
	{"epidemiologists' week 53", "YEAR,WEEK,n\n2014,52,5\n2014,53,7\n2015,1,6\n2015,3,1\n", none, "n: 5 7 6 NA 1", "2014-W52 to 2015-W03", ""},
	{"52 weeks to every year", "year,week,n\n2020,51,5\n2020,52,7\n2021,2,6\n", none, "n: 5 7 NA 6", "2020-W51 to 2021-W02", "follow no calendar"},
	{"weeks that could be months", "week,n\n202201,5\n202202,7\n202204,6\n", none, "n: 5 7 NA 6", "2022-W01 to 2022-W04", ""},
	{"weeks under another name", "SE,n\n202251,5\n202252,7\n202301,6\n", none, "n: 5 7 6", "2022-W51 to 2023-W01", ""},
	{"week before year", "KW;Jahr;Fälle\n2;2023;6\n52;2022;7\n51;2022;5\n", none, "Fälle: 5 7 NA 6", "2022-W51 to 2023-W02", ""},
	{"year and labelled week", "Year,Wk,n\n2022,W51,5\n2022,W52,7\n2023,W02,6\n", none, "n: 5 7 NA 6", "2022-W51 to 2023-W02", ""},
	{"year and numbered period", "Year,Period,n\n2022,2,6\n2021,4,7\n2021,3,5\n", none, "n: 5 7 NA 6", "2021-Q3 to 2022-Q2", ""},
	{"yearly averages among months", "Series ID,Year,Period,Value\nX1,2022,M01,6\nX1,2021,M13,99\nX1,2021,M12,7\nX1,2021,M11,5\n", none, "Value: 5 7 6", "2021-11 to 2022-01", "whole year"},
	{"years down, quarters up", "Year,Period,Value\n2022,Q01,6\n2022,Q02,1\n2021,Q03,5\n2021,Q04,7\n", none, "Value: 5 7 6 1", "2021-Q3 to 2022-Q2", ""},
	{"each year written once", "Año;Mes;n\n2021;Noviembre;5\n;Diciembre;7\n2022;Enero;6\n;Marzo;1\n", none, "n: 5 7 6 NA 1", "2021-11 to 2022-03", ""},
	{"the same in one column", "when,n\n2021 Nov,5\nDec,7\n2022 Jan,6\nMar,1\nApr,2\n", none, "n: 5 7 6 NA 1 2", "2021-11 to 2022-04", ""},
	{"year and day of the year", "year,doy,n\n2021,364,5\n2021,365,7\n2022,2,6\n", none, "n: 5 7 NA 6", "2021-12-30 to 2022-01-02", ""},
	{"year and season", "year,season,n\n2022,wet,1\n2022,dry,6\n2021,wet,7\n2021,dry,5\n", none, "n: 5 7 6 1", "2021 dry to 2022 wet", "could not be read"},
	{"periods that are not known", "when,n\nNisan-ish 2022,6\nAdar 2022,7\nTevet 2021,5\n", none, "n: 5 7 6", "Tevet 2021 to Nisan-ish 2022", "could not be read"},
	{"labels that are no times", "plot,n\nalder,5\nbirch,7\ncedar,6\n", none, "n: 5 7 6", "", "could not be read"},
	{"Tuesday before April", "fecha;n\nmié, 7 abr 2021;6\nmar, 6 abr 2021;7\nlun, 5 abr 2021;5\n", none, "n: 5 7 6", "2021-04-05 to 2021-04-07", ""},
	{"the third week is no year", "an;semaine;n\n2021;S01;5\n2021;S02;7\n2021;S03;6\n2021;S04;1\n", none, "n: 5 7 6 1", "2021-W01 to 2021-W04", ""},
	{"weeks of a season", "season,week,n\n2018/19,51,5\n2018/19,52,7\n2018/19,1,6\n2018/19,3,1\n", none, "n: 5 7 6 NA 1", "2018-W51 to 2019-W03", "next calendar year"},
	{"quarters of fiscal years, newest first", "year,quarter,n\n2021,4,2\n2020,3,1\n2020,2,6\n2020,1,7\n2020,4,5\n", none, "n: 5 7 6 1 2", "2020-Q4 to 2021-Q4", "next calendar year"},
	{"a year and a month of unknown names", "gads,men,n\n2022,2,2\n2022,1,1\n2021,12,6\n2021,11,7\n2021,10,5\n", none, "n: 5 7 6 1 2", "2021-10 to 2022-02", "parts of a date"},
	{"a year, a month and a day without names", "2021 2 26 5\n2021 2 27 7\n2021 2 28 6\n2021 3 1 1\n2021 3 3 2\n", none, "col4: 5 7 6 1 NA 2", "2021-02-26 to 2021-03-03", "parts of a date"},
	{"thirteen periods a year", "year,period,n\n2020,12,5\n2020,13,7\n2021,1,6\n2021,3,1\n", none, "n: 5 7 6 NA 1", "2020 period 12 to 2021 period 3", "13 periods"},
	{"months of short years", "month,n\n03/99,2\n01/99,1\n12/98,6\n11/98,7\n10/98,5\n", none, "n: 5 7 6 1 NA 2", "1998-10 to 1999-03", ""},
	{"days without a year", "date;n\n26.02;5\n27.02;7\n28.02;6\n01.03;1\n03.03;2\n", none, "n: 5 7 6 1 NA 2", "Feb 26 to Mar 3", ""},
	{"weeks before their year", "week,n\n512021,5\n522021,7\n022022,6\n", none, "n: 5 7 NA 6", "2021-W51 to 2022-W02", ""},
	{"dates run together", "date,n\n27022021,5\n28022021,7\n02032021,6\n", none, "n: 5 7 NA 6", "2021-02-27 to 2021-03-02", ""},
	{"short dates run together", "date,n\n210227,5\n210228,7\n210302,6\n", none, "n: 5 7 NA 6", "2021-02-27 to 2021-03-02", ""},
	{"labels that count down", "period,n\nWave 10,6\nWave 9,7\nWave 8,5\n", none, "n: 5 7 6", "Wave 8 to Wave 10", "run backwards"},
	{"weeks without a year", "week,n\n51,5\n52,7\n1,6\n3,1\n", none, "n: 5 7 6 NA 1", "week 51 to week 3", "New Year"},
	{"decimal years", "year,n\n2021.5,5\n2021.75,7\n2022.25,6\n", none, "n: 5 7 NA 6", "2021.5 to 2022.25", ""},
	{"months without a header", "1990.11 5\n1990.12 7\n1991.01 6\n1991.02 1\n", none, "col2: 5 7 6 1", "1990-11 to 1991-02", ""},
	{"dates with spaces between spaces", "4 March 2021 5\n5 March 2021 7\n6 March 2021 6\n", none, "col2: 5 7 6", "2021-03-04 to 2021-03-06", ""},
	{"dates with spaces between commas", "nap,n\n2021 03 04,5\n2021 03 05,7\n2021 03 06,6\n", none, "n: 5 7 6", "2021-03-04 to 2021-03-06", ""},
	{"dates with commas, unquoted", "date,n\nMar 6, 2021,6\nMar 5, 2021,7\nMar 4, 2021,5\n", none, "n: 5 7 6", "2021-03-04 to 2021-03-06", ""},
	{"an order that is open", "d,n\n03/01/2021,5\n03/02/2021,7\n03/03/2021,6\n", none, "n: 5 7 6", "2021-03-01 to 2021-03-03", "could also be meant with the day first"},
	{"an order that is given", "d,n\n01/02/2021,5\n01/03/2021,7\n01/04/2021,6\n", series.Options{Dates: series.MonthFirst}, "n: 5 7 6", "2021-01-02 to 2021-01-04", ""},
	{"clocks go back", "time,n\n2021-10-31 01:00,5\n2021-10-31 02:00,7\n2021-10-31 02:00,6\n2021-10-31 03:00,1\n", none, "n: 5 7 6 1", "2021-10-31 01:00 to 2021-10-31 04:00", "clocks change"},
	{"clocks go back, by half hours", "time,n\n2021-10-31 01:30,5\n2021-10-31 02:00,7\n2021-10-31 02:30,6\n2021-10-31 02:00,1\n2021-10-31 02:30,2\n2021-10-31 03:00,3\n", none,
		"n: 5 7 6 1 2 3", "2021-10-31 01:30 to 2021-10-31 04:00", "clocks change"},
	{"clocks go back, newest first", "time,n\n2021-11-07 02:00,1\n2021-11-07 01:00,6\n2021-11-07 01:00,7\n2021-11-07 00:00,5\n", none, "n: 5 7 6 1", "2021-11-07 00:00 to 2021-11-07 03:00", ""},
	{"clocks go forward", "time,n\n2021-03-28 00:00,5\n2021-03-28 01:00,7\n2021-03-28 03:00,6\n2021-03-28 04:00,1\n", none, "n: 5 7 6 1", "2021-03-28 00:00 to 2021-03-28 03:00", "clocks change"},
	{"an hour is lost on another night", "time,n\n2021-03-27 00:00,5\n2021-03-27 01:00,7\n2021-03-27 03:00,6\n", none, "n: 5 7 NA 6", "2021-03-27 00:00 to 2021-03-27 03:00", "at 2021-03-27 02:00"},
	{"shuffled with a repeat", "date,n\n2021-03-06,1\n2021-03-05,7\n2021-03-07,2\n2021-03-04,5\n2021-03-05,6\n", none, "n: 5 7 6 1 2", "2021-03-04 to 2021-03-07", "repeated"},
}

var headedTables = []published{
	{"an ID above years", "Title,Ferry crossings\nCDID,ABCD\nSource dataset ID,7731\nUnit,\n2018,5\n2019,7\n2020,6\n", none, "Ferry crossings: 5 7 6", "2018 to 2020", "metadata"},
	{"an ID above dates that come last", "Ferries;Title\n4410;ID\n5;2021-T1\n7;2021-T2\n6;2021-T3\n", none, "Ferries: 5 7 6", "2021-Q1 to 2021-Q3", "metadata"},
	{"an ID above unknown periods", "Titel;Fähren\nNummer;40417\nSommer 2018;5\nWinter 2018;7\nSommer 2019;6\nWinter 2019;1\n", none, "Fähren: 5 7 6 1", "Sommer 2018 to Winter 2019", "could not be read"},
	{"a date of release above months", "Libellé;Bacs;Codes\nidBank;001234567;\nDernière mise à jour;12/05/2022 08:45;\nPériode;;\n2022-03;6;A\n2022-02;7;A\n2022-01;5;A\n", none, "Bacs: 5 7 6", "2022-01 to 2022-03", "metadata"},
	{"any row names a column", ",Ferries ; Total,Buses ; Total\nUnit,Number,Number\nNo. Obs,3,3\nSeries ID,A1X,A2Y\nMar-2021,5,1\nJun-2021,7,2\nSep-2021,6,4\n", columns("Buses ; Total"), "A2Y: 1 2 4", "2021-03 to 2021-09", ""},
	{"dates among the metadata", ",Ferries,Buses\nSeries Start,Mar-1978,Jun-1986\nSeries End,Sep-2021,Dec-2021\nNo. Obs,3,3\nSeries ID,A1X,A2Y\nMar-2021,5,1\nJun-2021,7,2\nSep-2021,6,4\n",
		columns("Buses"), "A2Y: 1 2 4", "2021-03 to 2021-09", ""},
	{"an ID and a total without labels", "year,n\n,4471\n2000,5\n2001,7\n2002,6\n,18\n", none, "n: 5 7 6", "2000 to 2002", "Left out line 6"},
	{"names above units, in comments", "#year wind\n#yr m/s\n2000 5\n2001 7\n", none, "wind: 5 7", "2000 to 2001", ""},
	{"a last row that is unfinished", "a,b,n\n1,2,5\n3,1,7\n2,2,1\ndue,due,6\n", columns("n"), "n: 5 7 1 6", "", ""},
	{"a last row that starts with a remark", "rain,year,n\n1,2001,5\n3,2002,7\n2,2003,1\ngauge broken,2004,6\n", columns("n"), "n: 5 7 1 6", "2001 to 2004", ""},
	{"footnotes", "year;n\n2000;5¹\n2001;7 2)\n2002;6[1]\n2003;1 (e,p)\n2004;2 p)\n", none, "n: 5 7 6 1 2", "2000 to 2004", "flags after 5"},
	{"errors in other languages", "n\n5\n#WERT!\n#¡VALOR!\nErr:502\n7\n", none, "n: 5 NA NA NA 7", "", ""},
	{"shares among percentages", "year,n\n2000,5%\n2001,0.07\n2002,6%\n", none, "n: 5 0.07 6", "2000 to 2002", "have a unit (%)"},
	{"doses without MDV", "ID,TIME,AMT,DV\n1,0,100,0\n1,1,0,5\n1,2,100,7\n", columns("DV"), "DV: NA 5 7", "0 to 2", "AMT marks"},
	{"a record that is commented out", "C,TIME,DV,MDV\n.,1,5,0\n.,2,7,0\nC,3,90,0\n", columns("DV"), "DV: 5 7", "1 to 2", "marked C"},
	{"names below metadata", "Series Description,Yield\nUnit:,Percent\nMultiplier:,1\nTime Period,Y10\n2021-01,5\n2021-02,7\n2021-03,6\n", none, "Y10: 5 7 6", "2021-01 to 2021-03", ""},
	{"a logger's rows", "\"TOA5\",\"mast\",\"CR1000\",\"4471\"\n\"TIMESTAMP\",\"RECORD\",\"Temp\",\"RH\"\n\"TS\",\"RN\",\"Deg C\",\"%\"\n\"\",\"\",\"Avg\",\"Smp\"\n\"2021-03-04 10:00:00\",0,5,50\n\"2021-03-04 11:00:00\",1,7,51\n",
		columns("Temp"), "Temp: 5 7", "2021-03-04 10:00 to 2021-03-04 11:00", ""},
	{"widths and types", "agency_cd\tsite_no\tdatetime\tflow\tflow_cd\n5s\t15s\t20d\t14n\t10s\nXY\t0123\t2018-05-11\t5\tA\nXY\t0123\t2018-05-12\t7\tA:e\n", none, "flow: 5 7", "2018-05-11 to 2018-05-12", ""},
	{"names on two lines", "YEAR   MEAN DEPTH   TOTAL\n       OF SNOW      RAIN\n1950      5          1\n1951      7          2\n", none, "MEAN DEPTH OF SNOW: 5 7 | TOTAL RAIN: 1 2", "1950 to 1951", ""},
	{"aligned by hard spaces", strings.ReplaceAll("n_____year\n5_____1950\n7_____1951\n6_____1952\n", "_", "\u00a0"), none, "n: 5 7 6", "1950 to 1952", ""},
	{"groups above names", ",North,,South,\nyear,hare,lynx,hare,lynx\n1950,5,1,8,3\n1951,7,2,9,4\n", columns("South hare"), "South hare: 8 9", "1950 to 1951", ""},
	{"numbers as R's names", "\"8336\" \"8315\"\n\"1\" 5 1\n\"2\" 7 2\n\"3\" 6 4\n", none, "8336: 5 7 6 | 8315: 1 2 4", "", ""},
	{"spaces above tabs", "week   seen\n199001\t5\n199002\t7\n", none, "seen: 5 7", "1990-W01 to 1990-W02", ""},
	{"depths as names", "10cm,20cm\n5,1\n7,2\n6,4\n", none, "10cm: 5 7 6 | 20cm: 1 2 4", "", ""},
	{"a title with commas over wrapped values", "Voles, by year, 1990 to 1999\n5 7 6 1\n2 9 4 4\n3 8\n", none, "col1: 5 7 6 1 2 9 4 4 3 8", "", ""},
	{"the same with commas below", "Voles, north field, by year, 1990-2003\n5,7,6,1,3\n2,9,4,4,1\n3,8\n", none, "col1: 5 7 6 1 3 2 9 4 4 1 3 8", "", ""},
	{"text in the last row's other columns", "date,n,a,b,c\n2021-01,5,1,2,3\n2021-02,7,3,1,2\n2021-03,6,due,due,due\n", columns("n"), "n: 5 7 6", "2021-01 to 2021-03", ""},
	{"text in the first row's other columns", "year,n,a,b,c,d\n2000,5,new,new,new,new\n2001,7,3,1,2,5\n2002,6,1,1,4,2\n2003,1,2,5,3,3\n", columns("n"), "n: 5 7 6 1", "2000 to 2003", ""},
	{"a remark that sounds like a total", "year,n,method\n2000,5,trap\n2001,7,trap\n2002,6,count\n", none, "n: 5 7 6", "2000 to 2002", ""},
	{"a remark among the rows", "year,n\n2000,5\n2001,7\n\nNew counter\n2002,6\n2003,1\n", none, "n: 5 7 6 1", "2000 to 2003", "New counter"},
	{"one list in a list", `{"data": {"y": [[5], [7], [6]], "t": [1, 2, 3, 4, 5]}}`, columns("y"), "y: 5 7 6", "", ""},
	{"a name within records", `[{"v": {"y": 5, "z": 1}}, {"v": {"y": 7, "z": 3}}]`, columns("y"), "v.y: 5 7", "", ""},
	{"flags", "year,n\n2000,5 e\n2001,7(p)\n2002,6*\n2003,: c\n2004,1.5 bp\n2005,2r\n2006,3 [note 2]\n2007,4E\n", none, "n: 5 7 6 NA 1.5 2 3 4", "2000 to 2007", "flags"},
	{"marks for missing", "year,n\n2000,x\n2001,5\n2002,(D)\n2003,[c]\n2004,/\n2005,7\n2006,F\n", none, "n: NA 5 NA NA NA 7 NA", "2000 to 2006", "mark of a missing"},
	{"a mark below its namesake", "x\n5\nX\n7\nX\n", none, "x: 5 NA 7 NA", "", ""},
	{"a high code for missing", "t,n\n1,5.5\n2,999.9\n3,7\n", none, "n: 5.5 NA 7", "1 to 3", "999.9"},
	{"one unit", "day,mass\n1,5mg\n2,7 mg\n3,6 MG\n", none, "mass: 5 7 6", "1 to 3", ""},
	{"doses", "ID,TIME,AMT,DV,EVID\n1,0,100,0,1\n1,1,.,5,0\n1,2,100,0,4\n1,3,.,7,0\n", series.Options{Want: []string{"conc"}}, "DV: NA 5 NA 7", "0 to 3", "EVID"},
	{"doses under a comment's header", "#ID TIME AMT CONC MDV\n1 0 100 0 1\n1 1 0 5 0\n1 2 0 7 0\n", columns("CONC"), "CONC: NA 5 7", "0 to 2", "MDV"},
}

const (
	sheep   = "Place,Code,Measure,2001,2002,2003,Total\nAland,ALA,sheep,5,7,6,18\nAland,ALA,goats,1,2,4,7\nBorea,BOR,sheep,8,9,3,20\nBorea,BOR,goats,..,..,1,1\n"
	stacked = "Weighted\n,a\n201901,5\n201902,7\n201903,6\n\nUnweighted\n,a\n201901,1\n201902,2\n201903,4\n"
	mixed   = "Title,Ferries\n2019,90\n2020,80\n2020 Q1,20\n2020 Q2,21\n2020 Q3,22\n2020 JAN,5\n2020 FEB,7\n2020 MAR,6\n"
	beside  = "year,a,,month,b\n2001,5,,2003-02,2\n2002,7,,2003-01,1\n,,,2003-03,4\n"
	sites   = "date,site,n\n2021-03-02,South,7\n2021-03-01,North,1\n2021-03-01,South,5\n2021-03-04,South,6\n2021-03-02,North,2\n2021-03-03,North,4\n"
)

var shapedTables = []published{
	{"rows by any label", sheep, where("Code=BOR", "measure=Sheep"), "Borea: 8 9 3", "2001 to 2003", `"Total"`},
	{"rows named by what varies", sheep, where("Place=Aland"), "sheep: 5 7 6 | goats: 1 2 4", "2001 to 2003", ""},
	{"rows named by several labels", sheep, columns("Aland, ALA, goats"), "Aland, ALA, goats: 1 2 4", "2001 to 2003", ""},
	{"years with codes", "Name,Code,2001 [YR2001],2002 [YR2002]\nAland,ALA,5,7\nBorea,BOR,1,..\n,,,\nSource: made up,,,\n", columns("BOR"), "Borea: 1 NA", "2001 to 2002", ""},
	{"years with flags between", "Area,Y2001,Y2001F,Y2002,Y2002F,Y2003,Y2003F\nAland,5,A,7,E,6,A\n", none, "Aland: 5 7 6", "2001 to 2003", ""},
	{"labels in one cell", "unit,geo\\time\t2021M03 \t2021M02 \t2021M01 \nPC,XA\t6 p\t7 \t5 \nPC,XB\t: \t2 e\t1 \n", where("geo=XA"), "PC,XA: 5 7 6", "2021-01 to 2021-03", "flags"},
	{"numbers before dates", "UID,Lat,Name,Pop,1/30/21,1/31/21,2/1/21\n84,1.5,Aland,2010,5,7,6\n85,2.5,Borea,2011,1,2,4\n", none, "Aland: 5 7 6 | Borea: 1 2 4", "2021-01-30 to 2021-02-01", ""},
	{"labels after years", "2001,2002,2003,Name\n5,7,6,Aland\n1,2,4,Borea\n", none, "Aland: 5 7 6 | Borea: 1 2 4", "2001 to 2003", ""},
	{"two tables with time last", "a,when\n5,201901\n7,201902\n6,201903\n\nYearly\na,when\n1,2018\n2,2019\n", none, "a: 5 7 6", "2019-01 to 2019-03", "Yearly"},
	{"numbers before years", "Name,Area,2001,2002,2003\nAland,12.5,5,7,6\nBorea,40,1,2,4\n", none, "Aland: 5 7 6 | Borea: 1 2 4", "2001 to 2003", ""},
	{"years after a stem", "iso,pop_2001,pop_2002,pop_2003,pop_2004\nALA,5,7,6,1\nBOR,1,2,4,8\n", none, "ALA: 5 7 6 1 | BOR: 1 2 4 8", "2001 to 2004", ""},
	{"one of those as a column", "iso,pop_2001,pop_2002,pop_2003,pop_2004\nALA,5,7,6,1\nBOR,1,2,4,8\n", columns("pop_2002"), "pop_2002: 7 2", "", ""},
	{"numbers under no time", "town,2001,,2002,,2003,\nAland,5,1,7,2,6,4\n", none, "Aland: 5 7 6", "2001 to 2003", `"col3", "col5"`},
	{"labels that take turns", "day,mouse,n\n1,A,5\n2,B,1\n3,A,7\n4,B,2\n5,A,6\n6,B,4\n", none, "n: 5 1 7 2 6 4", "1 to 6", "If it tells series apart"},
	{"years above quarters", ",2020,,2021,\n,Q3,Q4,Q1,Q2\nAland,5,7,6,1\n", none, "Aland: 5 7 6 1", "2020-Q3 to 2021-Q2", ""},
	{"months along the top", "site,Jan,Feb,Mar\nAland,5,7,6\nBorea,1,2,4\n", none, "Aland: 5 7 6 | Borea: 1 2 4", "1 to 3", ""},
	{"a plate", "Mode,Absorbance\nWavelength,600,nm\n\nCycle Nr.,1,2,3\nTime [s],0,600.2,1199.9\nTemp. [°C],37,37.1,37\nA1,0.5,0.7,0.6\nA2,0.1,OVER,0.4\n", columns("A1"), "A1: 0.5 0.7 0.6", "0 to 1199.9", ""},
	{"a plate by the clock", "Time,0:00:00,0:10:00,0:20:00\nA1,0.5,0.7,0.6\nA2,0.1,0.2,0.4\n", columns("A1"), "A1: 0.5 0.7 0.6", "00:00 to 00:20", ""},
	{"wells under bare times", "well,0,10,20,30\nA1,5,7,6,1\nA2,1,2,4,8\nA3,1,2,4,8\nA4,1,2,4,8\nA5,1,2,4,8\n", columns("A1"), "A1: 5 7 6 1", "0 to 30", ""},
	{"years by months at stations", "Station,Year,Q1,Q2,Q3,Q4\nA,2001,5,7,6,1\nB,2001,9,9,9,9\nA,2002,2,3,4,8\n", where("Station=A"), "value: 5 7 6 1 2 3 4 8", "2001-Q1 to 2002-Q4", ""},
	{"the first of two tables", stacked, none, "a: 5 7 6", "2019-01 to 2019-03", "Unweighted"},
	{"the second of two tables", stacked, series.Options{Sheet: "2"}, "a: 1 2 4", "2019-01 to 2019-03", ""},
	{"the table that has the column", "year,a\n2001,5\n2002,7\n\nyear,b\n2001,1\n2002,2\n2003,4\n", columns("b"), "b: 1 2 4", "2001 to 2003", ""},
	{"a short table above a long one", "year,a\n2001,5\n2002,7\n2003,6\n2004,1\n\nMonthly\nmonth,a\n" + strings.Repeat("2001-01,1\n", 12), none, "a: 5 7 6 1", "2001 to 2004", "Monthly"},
	{"wide tables stacked", "Sheep\n,2001,2002,2003\nAland,5,7,6\n\nGoats\n,2001,2002,2003\nAland,1,2,4\n", none, "Aland: 5 7 6", "2001 to 2003", "Goats"},
	{"years, quarters and months in one column", mixed, none, "Ferries: 5 7 6", "2020-01 to 2020-03", "quarters"},
	{"its quarters", mixed, series.Options{Sheet: "quarters"}, "Ferries: 20 21 22", "2020-Q1 to 2020-Q3", ""},
	{"the left of two tables", beside, none, "a: 5 7", "2001 to 2002", "side by side"},
	{"the right of two tables", beside, columns("b"), "b: 1 2 4", "2003-01 to 2003-03", ""},
	{"two tables that touch", "t,a,t,b\n0,5,0,1\n1,7,10,2\n2,6,20,4\n,,30,8\n", columns("a"), "a: 5 7 6", "0 to 2", ""},
	{"one of a long table", sites, where("site=south"), "n: 5 7 NA 6", "2021-03-01 to 2021-03-04", ""},
	{"one by its rows", "site,year,n\nA,2001,1\nA,2002,2\nB,2001,5\nB,2002,7\n", series.Options{Rows: series.Range{From: 3}}, "n: 5 7", "2001 to 2002", ""},
	{"one of merged cells", "site,year,n\nA,2001,1\n,2002,2\nB,2001,5\n,2002,7\n", where("site=B"), "n: 5 7", "2001 to 2002", ""},
	{"one beside a program's index", ",id,n\n0,1,5\n1,2,1\n2,1,7\n3,2,2\n6,1,6\n", where("id=1.0"), "n: 5 7 6", "", ""},
	{"two joined on request", "site,year,n\nA,2001,5\nA,2002,7\nB,2003,6\nB,2004,1\n", where("site=A", "site=B"), "n: 5 7 6 1", "2001 to 2004", ""},
	{"a column of quality marks", "date,n,mark\n2021-01,5,A\n2021-02,7,A\n2021-03,6,P\n2021-04,1,P\n", none, "n: 5 7 6 1", "2021-01 to 2021-04", ""},
}

func TestTimeTables(t *testing.T)   { checkPublished(t, timeTables) }
func TestHeadedTables(t *testing.T) { checkPublished(t, headedTables) }
func TestShapedTables(t *testing.T) { checkPublished(t, shapedTables) }

func TestHourThatAutumnLacksIsAGap(t *testing.T) {
	file := []string{"time,n"}
	for at := time.Date(2010, 3, 1, 0, 0, 0, 0, time.UTC); at.Month() < time.December; at = at.Add(time.Hour) {
		if stamp := at.Format(time.DateTime); stamp != "2010-03-14 02:00:00" {
			file = append(file, stamp+",5")
		}
	}
	s := mustRead(t, strings.Join(file, "\n"), none)[0]
	if s.GapCount() != 1 || s.Uneven() || span(s) != "2010-03-01 00:00 to 2010-11-30 23:00" {
		t.Errorf("%d gaps from %s", s.GapCount(), span(s))
	}
}

func TestAsksWhichSeries(t *testing.T) {
	for file, want := range map[string]string{
		sites: "[{site [South North] 2}]",
		"vuosi,alue,n\n2001,A,5\n2001,B,1\n2002,A,7\n2002,B,2\n2003,A,6\n2003,B,4\n": "[{alue [A B] 2}]",
		"t,run,n\n0,1,5\n1,1,7\n2,1,6\n0,2,1\n1,2,2\n2,2,4\n":                        "[{run [1 2] 2}]",
		"subject,hours,n\n1,0.5,5\n1,1.2,7\n2,0.6,1\n2,1.1,2\n":                      "[{subject [1 2] 2}]",
		"site,year,n\nA,2001,5\nA,2002,7\nB,2003,6\nB,2004,1\n":                      "[{site [A B] 2}]",
		"a,b,year,n\nA,p,2001,1\nB,p,2001,2\nC,p,2001,3\nD,p,2001,4\nA,q,2001,5\nB,q,2001,6\nC,q,2001,7\nD,q,2001,8\nA,r,2001,5\nB,r,2001,6\nC,r,2001,7\nD,r,2001,8\n": "[{a [A B C D] 4} {b [p q r] 3}]",
		"year,plot,n\n2001,1,5\n2001,2,7\n2001,3,6\n2001,4,1\n2002,1,2\n2002,2,9\n2002,3,4\n2002,4,3\n":                                                                "[{plot [1 2 3 4] 4}]",
		"pond,n\nA,5\nA,7\nA,6\nB,1\nB,2\nB,4\n": "[{pond [A B] 2}]",
		"land,sex,year,n\nA,f,2001,1\nA,m,2001,2\nB,f,2001,3\nB,m,2001,4\nA,f,2002,5\nA,m,2002,6\nB,f,2002,7\nB,m,2002,8\n": "[{land [A B] 2} {sex [f m] 2}]",
	} {
		_, err := series.Read([]byte(file), series.Options{Want: []string{"n"}})
		var failure *series.Error
		if !errors.As(err, &failure) || failure.Option != "where" || fmt.Sprint(failure.Preview.Groups) != want {
			t.Errorf("%q: got %v, want the choice %s", file, err, want)
		}
	}
}

func TestRefusesWhatWouldMislead(t *testing.T) {
	timed := series.Options{Time: "day", Want: []string{"n"}}
	rain := series.Options{Want: []string{"n"}, Inputs: []string{"rain"}}
	for _, c := range []struct {
		file         string
		opts         series.Options
		says, option string
	}{
		{"day,m\n1,900 mg\n2,850 mg\n3,1.2 g\n", none, `line 4, column 2: "1.2 g"`, ""},
		{"day,m\n1,5mmol/L\n2,90 mg/dL\n", none, "one unit", ""},
		{"day,m\n1,$5\n2,€7\n", none, "one unit", ""},
		{"day,m\n1,900\n2,1.2 m\n", none, "millions", ""},
		{"day,m\n1,900\n2,1.2k\n3,800\n", none, "not a finite number", "rows"},
		{"1 900 mg\n2 1.2 g\n3 800 mg\n4 700 mg\n", none, "one unit", ""},
		{"V\n300 ml\n400 ml\n600 ml\n1 pint\n", none, "one unit", ""},
		{"day,unit,m\n1,kg,5\n2,lb,7\n", none, "one unit", ""},
		{"day,unit,m,temp\n1,mg/L,5,20\n2,ug/L,700,21\n", columns("m"), "one unit", ""},
		{"day,m,unit\n1,5,thousands\n2,700,persons\n", none, "one unit", ""},
		{"day,m\n1,5%\n2,120 ppm\n", none, "one unit", ""},
		{"day,m\n1,5\n2,10³\n3,7\n", none, "not a finite number", "rows"},
		{"TIME,AMT,ADDL,DV,MDV\n0,100,3,0,1\n1,0,0,5,0\n", series.Options{Want: []string{"DV"}, Inputs: []string{"AMT"}}, "doses that have no row", ""},
		{"time,n\n30 min,5\n1 h,7\n2 h,6\n", none, "one unit", ""},
		{"date,n\n2021-01,5\n2021-02,<2\n", none, "(at 2021-02)", "rows"},
		{"year,n\n2001,5\n2002,7\n2003,6\n2001,1\n2002,2\n2003,4\n", none, "start over at 2001", "rows"},
		{beside, columns("a", "b"), "side by side", "columns"},
		{sites, where("site=East"), `it holds "South", "North"`, "where"},
		{sites, where("place=East"), `"date", "site", "n"`, "where"},
		{sites, where("site=North", "site=South"), "several series", "where"},
		{sites, series.Options{By: "site"}, "one is needed", "where"},
		{stacked, series.Options{Sheet: "3"}, "no table", "sheet"},
		{"date,n\n01/02/2021,5\n01/03/2021,7\n01/04/2021,6\n", timed, "day first or with the month first", "dates"},
		{"n\n5\n7\n", timed, "column day", "time"},
		{"day,n\nfirst,5\nsecond,7\n", timed, "cannot be read", "time"},
		{"day,n\n1,5\n,7\n3,6\n", timed, "line 3", ""},
		{"week,n\n51,5\n52,7\n1,6\n2,1\n", series.Options{Time: "week"}, "starts over", "time"},
		{"n,snow\n5,1\n7,2\n", rain, "input rain", "inputs"},
		{"n,rain\n5,\n7,2\n", rain, "first row", "rows"},
		{"n,rain\n5,1\n7,\n6,\n1,2\n", rain, "missing in 2 of 4", ""},
	} {
		_, err := series.Read([]byte(c.file), c.opts)
		var got *series.Error
		if !errors.As(err, &got) || !strings.Contains(got.Message, c.says) || got.Option != c.option {
			t.Errorf("%q: got %#v, want %q with option %q", c.file, err, c.says, c.option)
		}
	}
}

func TestNamesOfSeriesAreNoTimes(t *testing.T) {
	readings, err := series.ReadAll([]byte("site,n\nA,5\nB,7\nB,6\nC,1\n"), series.Options{By: "site"})
	if notes := series.AllNotes(readings); err != nil || len(notes) > 0 {
		t.Errorf("got %v and the notes %q", err, notes)
	}
}

func TestTellsOfATotalAmongSeries(t *testing.T) {
	readings, err := series.ReadAll([]byte("place,2001,2002,2003\nAland,5,7,6\nBorea,1,2,4\nTotal,6,9,10\n"), series.Options{By: "place"})
	if notes := fmt.Sprint(series.AllNotes(readings)); err != nil || !strings.Contains(notes, `"Total" seems to sum up`) {
		t.Errorf("got %v and the notes %s", err, notes)
	}
}
