FROM python:3.11-slim

ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONUNBUFFERED=1

# The dependencies come first, so that a change to the code does not fetch them again.
WORKDIR /src
COPY requirements.txt .
RUN pip install -r requirements.txt
COPY . .
RUN pip install --no-deps .

RUN useradd --create-home --uid 10001 shipwhen && install -d -o shipwhen -m 700 /data
# Projects are kept only with `-v shipwhen:/data -e SHIPWHEN_STORE=/data`. Every visitor then sees all.
VOLUME /data
USER shipwhen
WORKDIR /home/shipwhen

EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8501/_stcore/health', timeout=4)"]

CMD ["shipwhen", "--no-browser", "--host", "0.0.0.0", "--port", "8501"]
