import json
import logging

import pytest
import structlog

from hansho.telemetry import HIDDEN, Redactor, configure_logging, metrics_text


@pytest.mark.parametrize(
    "secret",
    [
        "xoxb-123-abc",
        "xapp-1-A0-abc",
        "sample.mayor+hq@town.example.jp",
        "090-1234-5678",
        "09012345678",
        "(0143) 85-0000",
        "+81-90-1234-5678",
        "０９０－１２３４－５６７８",
    ],
)
def test_tokens_addresses_and_numbers_are_hidden(secret):
    assert Redactor({}).text(f"連絡先{secret}です") == f"連絡先{HIDDEN}です"


@pytest.mark.parametrize(
    "url",
    ["redis://:hunter2@host:6379", "http://town:hun@ter2@proxy/", "wss://host/link?ticket=hunter2&app=A1"],
)
def test_a_url_loses_its_password(url):
    assert "ter2" not in Redactor({}).text(url)


@pytest.mark.parametrize(
    "text",
    [
        "2026-12-20T01:13:28+09:00",
        "0123000",
        "1766193208.000100",
        "C0123456789",
        "card/1@channel",
        "0.0123456789",
    ],
)
def test_times_codes_and_ids_stay(text):
    assert Redactor({}).text(text) == text


@pytest.fixture
def logging_restored():
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    yield
    root.handlers[:], root.level = handlers, level
    logging.captureWarnings(False)
    structlog.reset_defaults()


def test_our_logs_the_libraries_and_tracebacks_all_pass_the_filter(capsys, monkeypatch, logging_restored):
    monkeypatch.setenv("HANSHO_API_TOKEN", "hunter2")
    configure_logging("debug", "json")
    structlog.get_logger("hansho.desk").info("called", who={"phone": "内線12", "notes": ["hunter2"]})
    logging.getLogger("slack_bolt").debug("a whole payload")
    logging.getLogger("slack_sdk").error("sent %s", "xoxb-1", exc_info=ValueError("hunter2"))
    ours, theirs = map(json.loads, capsys.readouterr().err.splitlines())
    assert ours["who"] == {"phone": HIDDEN, "notes": [HIDDEN]}
    assert (theirs["event"], theirs["exception"]) == (f"sent {HIDDEN}", f"ValueError: {HIDDEN}")


def test_metrics_are_in_the_text_format():
    assert b"# TYPE hansho_journal_append_seconds histogram" in metrics_text()
