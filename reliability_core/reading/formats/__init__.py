"""Bytes to cells: text, workbooks, JSON, HTML, archives and encodings."""
