from shipwhen.locale.extraction import TEMPLATE, as_po, extracted

TEMPLATE.write_bytes(as_po(extracted()))
