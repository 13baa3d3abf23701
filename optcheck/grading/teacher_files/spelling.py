"""How badly a text is spelt, which tells the code page that it was typed in from the others.

The bytes of "Très bien" read "Trиs bien" in cp1251 and "Trčs bien" in cp1250. No word mixes two
alphabets, and in Czech no s follows a č, so only the French is left. Statistical detectors need
far more text than a few names or one comment.
"""

import re
from collections.abc import Collection
from functools import lru_cache

NONSENSE = 3
"""The cost of a word of no language. One of another language than the rest, as a name, costs 1."""

_VOWELS = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýāăąēėęěīįıőœūůűų"
_V, _C = f"[{_VOWELS}]", f"[^{_VOWELS}]"
_TWO_STRESSES = "[áàéèêíóòôú].*[áàéèêíóòôú]"
_CYRILLIC_V, _SERBIAN, _NOT_SERBIAN = "аеёиоуыэюяєіїъ", "[ђјљњћџѓќѕ]", "[ёйщъыьэюяєіїґў]"
# Each language's letters, and what its words do not hold. This is no grammar: it has only what
# tells a language from the misreadings of the others.
_LANGUAGES = {
    "Catalan": (
        "a-z·àçèéíïòóúü",
        f"{_TWO_STRESSES}|^.$|ç[^aouàó]|[ao][èà]|[èàò][aeo]|^è|[kw]|(^|[^n])y|·(?!l)|[^l]·",
    ),
    "Croatian": ("a-pr-vzčćđšž", f"^.$|č[^aeijklmnotuv]|[^aeiourln]č$|ć[^aeiounm]|{_C}ć$"),
    "Czech": (  # with Slovak
        "a-pr-vx-záäčďéěíľňóôřšťúůýž",
        f"^.$|č[^{_VOWELS}klmnšt]|[^{_VOWELS}rln]č$|{_V}[ěýů]|[ěýů]{_V}|[^bdfmnptv]ě|[ďťň][eií]"
        f"|[^{_VOWELS}sr][ďťň]$|{_C}ř({_C}|$)|ř[bdfgjlprs]|{_C}[šž]{_C}{{2}}",
    ),
    "Dutch": ("a-zéëïöü", f"(^|{_C})[ëïöü]|^.$|[aiu]ö|[iou]ü"),
    "Estonian": ("a-pr-vzäõöüšž", f"^.$|õ$|{_C}[šž]{_C}|[aeiou][õöü]|c"),
    "French": (
        "a-zàâçèéêëîïôùûœ",
        f"^[^à]$|à.|[^lçj]à|[^o]ù|ù.|ç([^aouû]|$)|[èê]({_V}|$)|[aé]è|^è[^r]|è(?!s$|{_C}{{1,3}}e)"
        f"|(^|{_C})[ëï]|[îû]{_V}|û[^clmnrt]|[aei]û|[âî]$|œ([^iu]|$)|ê(?!t|[clmnpqv]{{1,2}}h?[aeiouéè])|[kw].*[èêû]",
    ),
    "German": ("a-zäöüß", f"^.$|(^|{_C})ß|[äöü]{{2}}|[aiou][öü]|ö[aeiou]"),
    "Hungarian": ("a-záéíóöőúüű", "^[^ő]$|[qw]|[aeiou][öü]"),
    "Icelandic": ("a-záðéíóúýþæö", f"[cqwz]|(^|[^{_VOWELS}fgr])ð|.þ|ý.*ý|^[þý]$|.{{2}}ý$|[aeiou]æ"),
    "Italian": ("a-il-vzàèéìòù", "[àèéìòù].|^[^è]$|[^fho]è|[^dilnprt]à|[^ir]ù|[^dlnrs]ì"),
    "Latvian": ("a-pr-vzāčēģīķļņšūž", f"^.$|[āēīū]{_V}|[čģķ]({_C}|$)|{_C}ņ$"),
    "Lithuanian": (
        "a-pr-vyząčęėįšųūž",
        f"^[^į]$|č([^eėiįy]|$)|[ąęų][^sšž]|.į[^sšž]|[aeouy][ąęėįų]|[ėū]{_V}",
    ),
    "Nordic": ("a-zåäæéöø", "[aiuy][åæø]|[aeiou]ö|ö[aeu]|[åæø]{2}|å[aciou]|[æø][aiu]|^[äæ]$"),
    "Polish": (
        "a-pr-uwyząćęłńóśźż",
        f"^.$|^{_C}+$|^[ąęń]|[ąćęńśź]{_V}|{_C}ń|[aeouy][ąę]|[ąę][fjmnr]|ó$|łi"
        f"|ś[^bcćlmnprw]|ź[^bcćdlmnńrw]|[^{_VOWELS}jl]ź$|[^{_VOWELS}jłśź]ć",
    ),
    "Portuguese": (
        "a-záàâãçéêíóôõú",
        f"{_TWO_STRESSES}|^[^àé]$|[kwy]|ç([^aouáãâóõú]|$)|ã[^eos]|õ([^e]|$)|.à|à[^qs]",
    ),
    "Romanian": ("a-zăâîşţ", f"^.$|^ă|â$|ă[aeo]|ţ{_C}|ş[^{_VOWELS}cmnpt]|[kqwy]"),
    "Spanish": ("a-záéíñóúü", f"{_TWO_STRESSES}|^[^ó]$|ñ({_C}|$)|{_C}ñ|(^|[^g])ü|[kwy].*ú|[oy]ú"),
    "Turkish": ("a-pr-vyzâçğıöşü", f"^.$|(^|{_C})ğ|ı[aeiou]|[aeiou][ıöü]|^{_C}{{2}}"),
    "Cyrillic": (
        "а-яёєіїґўђјљњћџѓќѕ",
        f"(^|[{_CYRILLIC_V}ьй])[ыьъ]|[^{_CYRILLIC_V}ь]й|[жшщ][яю]|ї[аеиоуя]|[^{_CYRILLIC_V}ьйр]{{5}}"
        f"|^[^{_CYRILLIC_V}р]{{3,}}$|^[^а-я]$(?<![єії])|^[ђјљњћџѓќѕґўєіїё]{{2}}(?<!її)"
        f"|{_SERBIAN}.*{_NOT_SERBIAN}|{_NOT_SERBIAN}.*{_SERBIAN}",
    ),
    "Greek": (
        "ά-ρς-ώ",
        "ς.|σ$|[άέήίόύώ].*[άέήίόύώ]|^[^άέήίόύώ]{5,}$|[^αεηιουωάέήίόύώνς]$|^[^ηοή]$",
    ),
    "Hebrew": ("א-ת", "^.$|[ךםןףץ].|[כמנצ]$"),
    "Arabic": ("ء-غف-ي", "^.$|[ةى].|^[ةىئؤء]|.{10}"),
}
_WESTERN = "Catalan Dutch French German Icelandic Italian Nordic Portuguese Spanish"
_CENTRAL = "Croatian Czech German Hungarian Polish Romanian"
_LANGUAGES_OF = {
    **dict.fromkeys(("cp1252", "cp437", "mac_roman"), _WESTERN.split()),
    **dict.fromkeys(("cp1250", "cp852", "iso8859_2"), _CENTRAL.split()),
    **dict.fromkeys(("cp1251", "cp866"), ("Cyrillic",)),
    "cp1253": ("Greek",),
    "cp1254": ("Turkish",),
    "cp1255": ("Hebrew",),
    "cp1256": ("Arabic",),
    "cp1257": ("Estonian", "Latvian", "Lithuanian"),
}
_RULES = {
    name: (re.compile(f"[{letters}]+"), re.compile(never))
    for name, (letters, never) in _LANGUAGES.items()
}
# As in 20°C, x², 3×3 and nº5. In any other word, a sign is another code page's letter.
_WITH_SIGN = re.compile(
    r"[€£§½¼¾•№µ©®™]|[a-zA-Z]?[×÷±][a-zA-Z]?|·|[a-zA-Z]·[a-zA-Z]|[nN]?[°ºª][CF]?|[a-zA-Z]*[²©®™]|[a-zA-Z]?³|µ[a-z]"
)
_WORD = re.compile(r"[^\s–—…‘’‚“”„«»\x00-@\[-`{-\x7f]+")
# Marks that open a quotation do not follow a letter, and none stands within a word.
_STRAY_MARK = re.compile(
    r"[^\W\d][‘‚„]\w*|[^\W\d][“”«»]\w+|(?<![\w.])…\w+|[A-Z]…[A-Z]+|[\x80-\x9f]"
)


def words_of(text: str) -> set[str]:
    """Those that the code page bears on."""
    return {word for word in _WORD.findall(text) if not word.isascii()}


def misspelling(text: str, page: str, known: Collection[str] = ()) -> int:
    """The cost of the words, in that language of the page which suits them best.

    A `known` word, such as a student's name, speaks for the reading that has it.
    """
    words = words_of(text)
    fits = [_languages(word) for word in words if word not in known]
    natives = max(sum(name in found for found in fits) for name in _LANGUAGES_OF[page])
    nonsense = sum(not found for found in fits)
    strays = len(set(_STRAY_MARK.findall(text)))
    cost = len(fits) - natives + (NONSENSE - 1) * nonsense + NONSENSE * strays
    return cost - (len(words) - len(fits))


@lru_cache(maxsize=4096)
def _languages(word: str) -> frozenset[str]:
    if _WITH_SIGN.fullmatch(word):
        return frozenset(_RULES)
    word = word.lstrip("¿¡") or word
    if not word.isupper() and any(c.isupper() and not c.isascii() for c in word[1:]):
        return frozenset()
    lower = word.replace("İ", "i").lower()
    return frozenset(
        name
        for name, (letters, never) in _RULES.items()
        if letters.fullmatch(lower) and not never.search(lower)
    )
