"""The symbols and words with which providers name a quantity.

A name counts only if all its words are known here. So an unforeseen qualifier, such as "swell",
"max" or "qc", makes it a stranger and never the quantity itself.
"""

import re
import unicodedata

# Each quantity has its own list, so none is taken for another.
_SYMBOLS = {
    "hs": "hs hm0 hmo hsig hsign wvht swh vhm0 significantwaveheight sigwaveheight waveheight"
    " seasurfacewavesignificantheight significantheightofcombinedwindwavesandswell"
    " spectralsignificantwaveheight",
    "tp": "tp tpeak tps tpsmoo rtp rtpeak dpd pp1d vtpk peakperiod peakwaveperiod wavepeakperiod spectralpeakperiod"
    " dominantwaveperiod seasurfacewaveperiodatvariancespectraldensitymaximum",
    "tz": "tz tm02 tm2 t02 apd mp2 vtm02 zeroupcrossingperiod zerocrossingperiod"
    " meanzerocrossingperiod meanzeroupcrossingperiod meanzerocrossingwaveperiod"
    " zeroupcrossingwaveperiod zerocrossingwaveperiod",
    "tm01": "tm01 tm1 t01 mp1",
    "te": "te tm10 t0m1 tmm10 vtm10 mwp energyperiod waveenergyperiod",
    "tm": "tm tmean mwp meanperiod meanwaveperiod",
    "wave direction": "mwd vmdr dirm thq mdir wavedirection meanwavedirection wavedir"
    " seasurfacewavefromdirection",
    "peak direction": "dirp pdir dp vped peakdirection peakwavedirection",
    "relative direction": "dirrel reldir thetarel relativedirection misalignment"
    " windwavemisalignment",
    "turbulence": "sigma sigmau sigmav turbulence windspeedstandarddeviation",
    "steepness": "steepness wavesteepness",
    "pressure": "pres bar baro mslp msl pressure airpressure",
}
SYMBOLS = {name: set(symbols.split()) for name, symbols in _SYMBOLS.items()}
# The group is the height in metres, where the name gives one.
AT_HEIGHT = {
    "wind": r"(?:\d+(?:hour|h|min|minute))?(?:mean)?(?:windspeed|wind|wspd|wsp|ws|ff|u|v)"
    r"|(?:\d+(?:hour|h|min|minute))?(?:mean)?(?:windspeed|wind|wspd|wsp|ws|ff|si|u|w)(?:at)?(\d+)m?"
    r"|(\d+)(?:m|metre|meter)windspeed|(?:u|v|ws|wspd)(hub)",
    "wind direction": r"(?:winddirection|windfromdirection|winddir|wdir|wd|dwi)(?:at)?(?:(\d+)m?)?"
    r"|d(10|50|80|100|150)",
}

# What a name may say, in any order, once its idle words are gone.
_PHRASES = {
    "hs": "significant height|wave height|vcar|vavh|vghs|h13|htsgw|htsgwsfc|hsignificant",
    "tp": "peak period|period density maximum|vtp",
    "tz": "zero crossing period|mean zero crossing period|mean period density second moment"
    "|mean period second moment|vtza",
    "tm01": "mean period density first moment|mean period first moment|vtm01",
    "te": "energy period|mean energy period|mean period density inverse moment",
    "tm": "mean period|wave period|wave ta|vgta|tav|tavg",
    "wave direction": "wave direction|mean wave direction",
    "peak direction": "peak direction|peak period direction|direction density maximum",
    "relative direction": "relative direction|relative wind direction wave|misalignment angle",
    "wind": "wind|wind speed|mean wind|mean wind speed|wind magnitude|sfcwind|sfc wind|wnd",
    "wind direction": "wind direction|mean wind direction",
}
_MEANING_OF = {frozenset(p.split()): q for q, own in _PHRASES.items() for p in own.split("|")}
_SAME_WORDS = {
    "significant": "sig sign signif significativa significante significative",
    "height": "ht hgt altura hauteur",
    "wave": "waves wv oleaje ola vagues houle",
    "period": "per periodo periode",
    "peak": "dominant pico pic",
    "mean": "average avg medio media moyenne",
    "direction": "dir direcc direccion",
    "crossing": "upcrossing downcrossing cross upcross",
    "speed": "spd velocity velocidad",
    "wind": "viento",
    "relative": "rel",
}
_WORD_FOR = {other: word for word, others in _SAME_WORDS.items() for other in others.split()}
_IDLE = frozenset(
    "of the at from de del surface total combined spectral variance frequency up down buoy obs"  # noqa: SIM905
    " observed measured model modelled hindcast value true horizontal scalar to towards going coming".split()
)
_LONG_WORDS = "|".join(
    sorted(
        {w for own in (*_MEANING_OF, _IDLE, _WORD_FOR) for w in own if len(w) > 3} | {"hub"},
        key=lambda word: (-len(word), word),
    )
)
_OTHER_THAN_USUAL = re.compile(
    r"max|gust|swell|windsea|windwave|crest|current|temp|depth|spread"
    r"|^(gst|gspd|vzmx|vcmx|shww|shts|mpww|mpts|wwh|wwp|swp|sst)$|(sw\d?|ww|sea)$"
)
_WIND_SYMBOLS = {"ws", "wsp", "wspd"}
_QUALIFIERS = re.compile(
    r"min\w*|st?d\w*|\w*dev\w*|var|err\w*|uncert\w*|q[cfa]|flags?|quality|status|anom\w*|bias|diff\w*|delta"
    r"|count|n|ratio|sea|sw\d*|ww|ws?sea|p\d+|part\w*|primary|secondary|first|second|third|ig|infra\w*|lf|hf"
    r"|low|high\w*|long|short|band|neutral|vertical|comp\w*|[uvwxy]|east\w*|north\w*|shear|stress|friction|turb\w*"
    r"|sigma|ti|time|lag|log|ln|sqrt|squared?|limit|threshold|rms|crest|tenth|snow|rain|precip\w*"
)
WIND_COMPONENT = re.compile(
    r"(\d+m(etre|eter)?)?([uvxy]|eastward|northward|zonal|meridional)(component)?(of)?"
    r"(wind|wnd|wsp|grd)(speed)?(at)?(\d+m?)?|wind(speed)?([uvxy]|east(ward)?|north(ward)?)(\d+m?)?"
    r"|[uv]as|wsp[en]"
)


def words_of(name: str) -> list[str]:
    """ "waveHs", "wave_hs" and "Wave Hs" have the same words."""
    text = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z]{4})(?=\d)", " ", text).lower()
    words = []
    for word in re.findall(r"[a-z\d]+", re.sub(r"\bh1/3|\bh1_3", "h13", text)):
        parts = re.findall(_LONG_WORDS, word)
        words += parts if "".join(parts) == word else [word]
    return [_WORD_FOR.get(word, word) for word in words]


def meaning_of_words(name: str) -> tuple[tuple[str, ...], str | None]:
    """The quantities that a name's words can stand for, and the height that they give."""
    text = re.sub(r"\bsea ?surface\b|^sea (?=wave)", "", " ".join(words_of(name)))
    text = re.sub(r"\b\d+ ?(min|minutes?|h|hour)\b", "", text)
    place = re.search(r"\b(?:(hub)(?: height)?|(\d+) ?(?:m|metres?|meters?)?(?: height)?)\b", text)
    words = [w for w in text.replace(place[0] if place else "", "", 1).split() if w not in _IDLE]
    height = place and (place[1] or place[2])
    bare = [word for word in words if word != "wave"]
    if found := _MEANING_OF.get(frozenset(words)) or _MEANING_OF.get(frozenset(bare)):
        if found in AT_HEIGHT:
            return ((), None) if len(bare) < len(words) else ((found,), height)
        # MHKiT numbers its columns by site, but a number after a symbol is a partition.
        if not place or (place[0].isdigit() and len(words) > 1):
            return (found,), None
    if not place and (found := _symbol_with_words(words)):
        return (found,), None
    if "wave" not in words:
        bare = words = (
            [word for word in words if word not in ("mean", "ms", "mps")]
            if set(words) & _WIND_SYMBOLS
            else words
        )
    if len(bare) == 1:
        for quantity, pattern in AT_HEIGHT.items():
            if bare == words and len(bare[0]) > 1 and (match := re.fullmatch(pattern, bare[0])):
                return (quantity,), next(filter(None, match.groups()), height)
        if not place:
            return tuple(q for q, symbols in SYMBOLS.items() if bare[0] in symbols), None
    return (), None


def _symbol_with_words(words: list[str]) -> str | None:
    """The quantity of a name that says it twice, as "Hm0 significant wave height" does."""
    for word in words:
        others = frozenset(words) - {word}
        said = _MEANING_OF.get(others) or _MEANING_OF.get(others - {"wave"})
        meant = ("tm", "tz", "tm01", "te") if said == "tm" else (said,)
        if found := [quantity for quantity in meant if word in SYMBOLS.get(quantity or "", ())]:
            return found[-1]
    return None


def may_hold(name: str, quantity: str) -> bool:
    """Whether a name holds the quantity's among unknown words, none of which makes it another."""
    words = set(words_of(re.sub(r"(?i)sea.?surface|sea(?=.?wave)", "", name)))
    is_wind, is_angle = quantity in AT_HEIGHT, "direction" in quantity
    if not (is_wind or is_angle):  # Only a vector has components, so these name a place.
        words -= {"east", "north"}
    if any(_QUALIFIERS.fullmatch(word) for word in words) or (
        is_other_than_usual("".join(sorted(words)) + ".")
    ):
        return False
    if ("wave" if is_wind else "wind") in words or ("direction" in words and not is_angle):
        return False
    if not is_wind and any(map(str.isdigit, words)):
        return False
    symbols = {"wind": _WIND_SYMBOLS, "wind direction": {"wd", "wdir"}}.get(quantity)
    phrases = [
        phrase for phrase, meant in _MEANING_OF.items() if meant == quantity and len(phrase) > 1
    ]
    others = [
        phrase
        for phrase, meant in _MEANING_OF.items()
        if meant not in (quantity, "tm") and len(phrase) > 1
    ]
    at_height = is_wind and any(re.fullmatch(r"\d+m", word) for word in words)
    return not any(phrase <= words for phrase in others) and bool(
        words & ((symbols or SYMBOLS.get(quantity, set())) - {"te", "tm", "dp", "bar"})
        or any(phrase <= words for phrase in phrases)
        or (at_height and ("direction" if is_angle else "speed") in words)
    )


def is_other_than_usual(key: str) -> bool:
    """Whether a name speaks of such things as gusts, swell or the highest wave."""
    return _OTHER_THAN_USUAL.search(key) is not None
