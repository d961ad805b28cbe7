// Earlier languages win a short form that two share.
const languages = [
  'january february march april may june july august september october november december',
  'janvier février mars avril mai juin juillet août septembre octobre novembre décembre',
  'januar februar märz april mai juni juli august september oktober november dezember',
  'enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre',
  'gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre',
  'janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro',
  'januari februari maart april mei juni juli augustus september oktober november december',
  'januari februari mars april maj juni juli augusti september oktober november december',
  'januar februar marts april maj juni juli august september oktober november desember',
  'styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień',
  'stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia',
  'leden únor březen duben květen červen červenec srpen září říjen listopad prosinec',
  'ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie',
  'január február március április május június július augusztus szeptember október november december',
  'tammikuu helmikuu maaliskuu huhtikuu toukokuu kesäkuu heinäkuu elokuu syyskuu lokakuu marraskuu joulukuu',
  'ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık',
  'январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь',
  'января февраля марта апреля мая июня июля августа сентября октября ноября декабря',
];
const irregular = { jän: 1, jänner: 1, mrz: 3, mrt: 3, maerz: 3, čvn: 6, červen: 6, čvc: 7 };

let known: Map<string, number> | undefined;

/** Every month name and its short forms, in lower case and without a full stop, with the month's number from 1. */
export function monthNames(): ReadonlyMap<string, number> {
  if (known) return known;
  known = new Map(Object.entries(irregular));
  for (const names of languages.map((language) => language.split(' '))) {
    for (const [index, name] of names.entries()) {
      for (let length = 3; length <= name.length; length++) {
        const short = name.slice(0, length);
        if (names.some((other) => other !== name && other.startsWith(short))) continue;
        for (const spelling of [short, short.normalize('NFD').replace(/[\u0300-\u036f]/g, '')]) {
          if (!known.has(spelling)) known.set(spelling, index + 1);
        }
      }
    }
  }
  return known;
}

const english = new Map('Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ').map((name, i) => [name, i + 1]));

/** From 1, or NaN. */
export function monthNumber(name: string): number {
  return english.get(name) ?? monthNames().get(name.toLowerCase().normalize().replace(/\.$/, '')) ?? NaN;
}
