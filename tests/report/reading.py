from pypdf import PdfReader


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]
