"""Hands the metadata in settings.ini to setuptools."""

from configparser import ConfigParser

from setuptools import setup

parser = ConfigParser()
parser.read("settings.ini", encoding="utf-8")
settings = parser["fapdc"]

setup(
    description=settings["description"],
    keywords=settings["keywords"].split(", "),
    install_requires=settings["requirements"].split(),
    extras_require={extra: settings[extra].split() for extra in ("dev", "cluster", "bench")},
)
