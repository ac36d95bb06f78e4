import streamlit as st

from shipwhen.report import compose, typeset
from shipwhen.ui import shell, show

analysis = shell.enter("report", "What do I bring to the meeting?").analysis

show.answer("One page, with the verdict and what it rests on.")
picture = typeset.png(compose.document(analysis))
st.download_button(
    "Download the PNG",
    picture,
    "shipwhen-report.png",
    "image/png",
    type="primary",
    on_click="ignore",
)
st.image(picture, width=900)
