from shipwhen.locale import NAMES, path_of
from shipwhen.locale.extraction import as_po, translations, updated

for code in NAMES.keys() - {"en"}:
    path_of(code).write_bytes(as_po(updated(translations(code))))
