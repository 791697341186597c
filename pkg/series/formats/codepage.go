package formats

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// A codePage is an encoding with the letters that are common in tables written in it.
type codePage struct {
	name   string
	script *unicode.RangeTable
	common string
}

const (
	westernLetters  = "éèàçêôâîûëïäöüßñáíóúãõåøæœ"
	centralLetters  = "ąćęłńóśźżčěřšžůýáíéúďťňőűöüăşţîâ"
	cyrillicLetters = "оеаинтсрвлкмдпуяыгзбчйі"
	japaneseLetters = "日付年月時間分秒週曜期数件人口合計平均最高低気温湿度降水量風速向圧値価格売上始終安円名称都道府県市区町村全国地域点観測所感染者陽性死亡新規確認累" +
		"検査報告男女総率比前同増減指単位番号項目種類別品質情現象無有東京大阪北海山川野田中本生産出入金額電力実績使用個体重長回次定資料統調表第半齢歳代世帯費物株式会社来客捕獲漁雨雪照"
	simplifiedLetters = "日期年月时间分秒周季度数量人口合计总平均最高低气温湿降水雨风速向压值价格销售开收盘成交额元名称省市区县地全国点站病例确诊死亡新增累治愈疑似" +
		"男女率比同环长指标单位编号代码项目种类别质空北京上海广东山西南江河中生产出入金电力实际使用个体重次浓据来源统表第龄岁户费消物股票涨跌幅万亿工业农民居发流序观测"
	traditionalLetters = "日期年月時間分秒週季度數量人口合計總平均最高低氣溫濕降水雨風速向壓值價格銷售開收盤成交額元名稱縣市區地全國點站病例確診死亡新增累" +
		"男女率比同長指標單位編號代碼項目種類別質空臺台北中南東西山生產出入金電力實際使用個體重次濃據資料來源統表第齡歲戶費消物股票漲跌幅萬億工業農民發流序觀測"
	koreanLetters = "날짜일자연년도월시간분초주기수값량인구합계총평균최고저온습강우풍속향압가격매출종거래액원명칭군지역전국점확진사망신규누적환발생" +
		"남여녀율률비동증감단위번호코드항목류별서울부산대광경제충북입금력실용개체중회농료통표령세호소물식만억업민유측관상하의이에스트정성건조공"
)

// codePages are tried in this order, and the earlier wins a tie.
var codePages = []codePage{
	{"windows-1252", unicode.Latin, westernLetters},
	{"shift_jis", unicode.Han, japaneseLetters},
	{"gb18030", unicode.Han, simplifiedLetters},
	{"big5", unicode.Han, traditionalLetters},
	{"euc-kr", unicode.Hangul, koreanLetters},
	{"euc-jp", unicode.Han, japaneseLetters},
	{"windows-1250", unicode.Latin, centralLetters},
	{"iso-8859-2", unicode.Latin, centralLetters},
	{"windows-1254", unicode.Latin, "çğıöşü"},
	{"windows-1251", unicode.Cyrillic, cyrillicLetters},
	{"koi8-r", unicode.Cyrillic, cyrillicLetters},
	{"ibm866", unicode.Cyrillic, cyrillicLetters},
	{"windows-1253", unicode.Greek, "αοετινσςρπκμηυλάέίό"},
	{"macintosh", unicode.Latin, westernLetters},
	{"cp850", unicode.Latin, westernLetters},
	// These win only by a name that is asked for.
	{"windows-1257", unicode.Latin, ""},
	{"iso-8859-5", unicode.Cyrillic, ""},
	{"windows-1255", unicode.Hebrew, ""},
	{"windows-1256", unicode.Arabic, ""},
	{"windows-874", unicode.Thai, ""},
}

// encodingNamed knows the names that browsers do, and Windows' numbers. It returns nil for others.
func encodingNamed(name string) encoding.Encoding {
	name = strings.ToLower(name)
	if dos := map[string]encoding.Encoding{"cp437": charmap.CodePage437, "cp850": charmap.CodePage850, "cp852": charmap.CodePage852}[name]; dos != nil {
		return dos
	}
	if alias := map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}[name]; alias != "" {
		name = alias
	}
	found, err := htmlindex.Get(name)
	if err != nil || found == encoding.Replacement {
		return nil
	}
	return found
}

// decode returns text in a legacy code page as UTF-8. It leaves other data, and Windows-1252, to package series.
func (f *file) decode(data []byte) ([]byte, error) {
	name := f.opts.Encoding
	if name == "" && isLegacyText(data) {
		if page := f.likeliestPage(data); page != codePages[0] {
			name = page.name
			f.notes = append(f.notes, "The file is not UTF-8 and was read as "+name+". If its names look wrong, say which encoding it has; numbers are the same.")
		}
	}
	if name == "" {
		return data, nil
	}
	page := encodingNamed(name)
	if page == nil {
		failure := refuse("%.40q is no encoding; there are utf-8, shift_jis, gbk, big5, euc-kr, windows-1250 to windows-1258 and the like", name)
		failure.Option = "encoding"
		return nil, failure
	}
	text, err := page.NewDecoder().Bytes(data)
	if err != nil {
		return nil, damaged(err)
	}
	return text, nil
}

// isLegacyText tells a code page from binary data, UTF-16, and UTF-8 with a few faults.
func isLegacyText(data []byte) bool {
	isControl := func(b byte) bool { return b < ' ' && !strings.ContainsRune("\t\n\r\f\x1a\x1b", rune(b)) }
	if utf8.Valid(data) || slices.ContainsFunc(data[:min(len(data), 1000)], isControl) {
		return false
	}
	valid, faults := 0, 0
	for _, r := range string(sample(data)) {
		if r == utf8.RuneError {
			faults++
		} else if r >= utf8.RuneSelf {
			valid++
		}
	}
	return valid < 2*faults && !bytes.HasPrefix(data, []byte("\xef\xbb\xbf")) && !bytes.HasPrefix(data, []byte("\xff\xfe"))
}

// sample returns the first lines that are not ASCII.
func sample(data []byte) (lines []byte) {
	const size = 8000
	for line := range bytes.Lines(data) {
		if at := slices.IndexFunc(line, func(b byte) bool { return b >= utf8.RuneSelf }); at >= 0 {
			line = line[max(at-2, 0):]
			if lines = append(lines, line[:min(len(line), size)]...); len(lines) > size {
				break
			}
		}
	}
	return lines
}

// likeliestPage returns the code page under which the text has the names asked for, or else reads most like a language.
func (f *file) likeliestPage(data []byte) codePage {
	names := slices.Concat(f.opts.Columns, f.opts.Want, f.opts.Inputs, []string{f.opts.By, f.opts.TimeColumn})
	for _, condition := range f.opts.Where {
		names = append(names, condition.Column, condition.Value)
	}
	lines, scores := sample(data), make([]int, len(codePages))
	for i, page := range codePages {
		text, _ := encodingNamed(page.name).NewDecoder().Bytes(lines) // a fault shows in the score
		if scores[i] = page.score([]rune(" " + string(text) + " ")); page.common == "" {
			scores[i] = -1e5
		}
		for _, name := range names {
			if at := strings.IndexFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }); at >= 0 && bytes.Contains(text, []byte(name[at:])) {
				scores[i] += 1e6
			}
		}
	}
	return codePages[slices.Index(scores, slices.Max(scores))]
}

// score gives up to 3 for each byte that is not ASCII, and takes some away for each that looks out of place.
func (p codePage) score(text []rune) (score int) {
	isASCIILetter := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	isWide := p.script == unicode.Han || p.script == unicode.Hangul
	for i := 1; i < len(text)-1; i++ {
		before, r, after := text[i-1], text[i], text[i+1]
		besideASCII, isCommon := isASCIILetter(before) || isASCIILetter(after), strings.ContainsRune(p.common, unicode.ToLower(r))
		switch {
		case r < utf8.RuneSelf:
		case r == utf8.RuneError || !unicode.IsGraphic(r):
			score -= 10
		case isWide && isCommon, p.common == japaneseLetters && r >= 'ぁ' && r <= 'ー':
			score += 6
		case isWide && (unicode.Is(p.script, r) || r >= '\u3000' && r <= '】' || r >= '！' && r <= '～' || r == '℃') && !besideASCII:
			score++
		case isWide:
			score -= 2
		case strings.ContainsRune("°µ€£²³§–—’“”«»№\u00a0", r) && (!unicode.IsLetter(before) || !unicode.IsLetter(after) || r == '’'):
			score += 2
		case !unicode.Is(p.script, r), unicode.IsUpper(r) && unicode.IsLower(before), p.script != unicode.Latin && besideASCII:
			score -= 3
		case p.script == unicode.Latin && !besideASCII:
			score--
		case isCommon && (unicode.IsLower(r) || p.script == unicode.Latin):
			score += 2
		}
	}
	return score
}
