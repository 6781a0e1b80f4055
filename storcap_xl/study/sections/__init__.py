"""A study is a list of sections, which every output draws. `contents.py` puts them in order."""
