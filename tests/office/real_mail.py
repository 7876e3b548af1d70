"""Reminders as aiosmtpd takes them and Python reads them. scripts/check-remind runs it."""

import email
import email.policy
import json
import logging
import os
import sqlite3
import ssl
import subprocess
import sys
import tempfile
import urllib.request
from contextlib import closing
from pathlib import Path
from typing import Any

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

TACHO = str(Path(sys.argv[1]).resolve())
ARCHIVE = ["--archive", "fleet"]
SECRET = "invented secret"
COMPANY = "<b>Żółć & =?utf-8?q?x?=</b>\r\nBcc: eve@firm.invalid\n\n" + "Перевезення🚚" * 5
FIELDS = ["From", "To", "Subject", "Date", "Message-ID", "MIME-Version", "Auto-Submitted",
          "Content-Type", "Content-Transfer-Encoding"]
PLAIN_PORT, TLS_PORT, SMTPS_PORT = 2525, 2587, 2465


class Office:
    """The mail server's side."""

    def __init__(self) -> None:
        self.mails: list[tuple[list[str], bytes]] = []
        self.hangs_up = False

    async def handle_DATA(self, server: Any, session: Any, envelope: Any) -> str:
        self.mails.append((envelope.rcpt_tos, envelope.original_content))
        if self.hangs_up:
            server.transport.abort()
        return "250 OK"

    def collect(self) -> dict[str, Any]:
        """The mails since the last call, by the name before the @."""
        read = {}
        for recipients, raw in self.mails:
            mail = email.message_from_bytes(raw, policy=email.policy.default)
            assert recipients == [mail["To"]] and mail.keys() == FIELDS, raw
            assert not mail.defects and not any(mail[name].defects for name in FIELDS), raw
            assert raw.isascii() and max(map(len, raw.split(b"\r\n"))) <= 76, raw
            read[recipients[0].split("@")[0]] = mail
        assert len(read) == len(self.mails), "somebody got two"
        self.mails.clear()
        return read


def confirm(claim: str, holds: bool) -> None:
    print(f"{'ok' if holds else 'FAILED'}: {claim}")
    if not holds:
        sys.exit(1)


def tacho(*words: str, status: int = 0) -> str:
    ended = subprocess.run([TACHO, *words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                           text=True, check=False)
    assert ended.returncode == status and SECRET not in ended.stdout, ended
    return ended.stdout


def remind(day: str, *words: str, status: int = 0) -> str:
    return tacho("remind", *ARCHIVE, "--today", day, *words, status=status)


def invent_firm() -> str:
    """Returns the name of the one driver at the depot."""
    tacho("sim", "fleet", "-o", "in", "--vehicles", "4", "--months", "2", "--plant", "3",
          "--today", "2026-10-30", "--roots", "fleet/roots")
    tacho("archive", "add", *ARCHIVE, "in")
    due = tacho("archive", "due", *ARCHIVE, "--today", "2026-11-18", "--json", status=1)
    driver = next(row for row in map(json.loads, due.splitlines()) if "," in row["name"])
    with closing(sqlite3.connect("fleet/entries.sqlite")) as entries, entries:
        entries.execute("REPLACE INTO company VALUES ('name', ?)", [COMPANY])
        entries.execute("REPLACE INTO roster VALUES (?, 'Łódź', '')", [driver["subject"]])
    for name, role, *more in (["anna", "office"], ["ben", "read-only", "--depot", "lodz"],
                              ["cora", "office", "--language", "de"], ["dan", "upload-only"]):
        tacho("user", "add", name, *ARCHIVE, "--role", role, "--no-password",
              "--email", f"{name}@firm.invalid", *more)
    return str(driver["name"])


def check_digests(office: Office, driver: str) -> None:
    plain = ["--smtp", f"smtp://127.0.0.1:{PLAIN_PORT}", "--mail-from", "tacho@firm.invalid"]
    remind("2026-11-18", *plain)
    mails = office.collect()
    confirm("each who may read gets a well-formed mail", set(mails) == {"anna", "ben", "cora"})
    confirm("markup, line breaks and a long name stay text in the subject",
            mails["anna"]["Subject"] == "Tachograph reminder, 2026-11-18, "
            + COMPANY.replace("\r", "\ufffd").replace("\n", "\ufffd"))
    confirm("a mail follows its reader's language", "18.11.2026" in mails["cora"]["Subject"])
    whole, local = ([line for line in mails[name].get_content().splitlines() if line]
                    for name in ("anna", "ben"))
    titles = ["Still in time", "Overdue", "New open infringements", "New records in doubt"]
    confirm("what can still be done comes first", [x for x in whole if x in titles] == titles)
    confirm("a depot hears of its own alone",
            {line.startswith(f"- {driver}") for line in local if line[0] == "-"} == {True})
    remind("2026-11-18", *plain)
    confirm("the same day brings no second", not office.collect())
    remind("2026-11-19", *plain)
    text = office.collect()["anna"].get_content()
    confirm("the next has deadlines, but no old news", "Overdue" in text and "New " not in text)
    office.hangs_up = True
    remind("2026-11-20", *plain, "--mail-to", "eva@firm.invalid", status=4)
    office.hangs_up = False
    said = remind("2026-11-20", *plain, "--mail-to", "eva@firm.invalid", status=1)
    confirm("one in doubt is said, and not repeated",
            "may not" in said and "eva" in office.collect())
    remind("2026-11-21", *plain, "--mail-to", "eva@firm.invalid")
    confirm("its news come again the next day", "New " in office.collect()["eva"].get_content())


def today_page() -> str:
    with subprocess.Popen([TACHO, "serve", *ARCHIVE, "--port", "no-unit", "--today", "2026-11-22"],
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None and server.stderr is not None
            next(line for line in server.stderr if "cora@" in line)
            browser = urllib.request.build_opener(urllib.request.ProxyHandler({}),
                                                  urllib.request.HTTPCookieProcessor())
            return str(browser.open(server.stdout.readline().strip()).read().decode())
        finally:
            server.terminate()


def check_login(office: Office) -> None:
    password = Path("password")
    password.touch(0o600)
    password.write_text("wrong\n")
    remind("2026-11-22", "--save", "--hour", "0", "--smtp", f"smtp://127.0.0.1:{TLS_PORT}",
           "--mail-from", "tacho@firm.invalid", "--smtp-user", "firm",
           "--smtp-password", "password")
    confirm("an unknown certificate is refused", "not trusted" in remind("2026-11-22", status=4))
    remind("2026-11-22", "--save", "--ca", "server.pem")
    remind("2026-11-22", status=4)
    confirm("a wrong password is in the log",
            not office.collect() and "Login denied" in tacho("user", "log", *ARCHIVE))
    confirm("Today says so too", "could not be sent to anna@firm.invalid" in today_page())
    password.write_text(SECRET + "\r\n")
    with subprocess.Popen([TACHO, "serve", "--archive", os.path.abspath("fleet"), "--port",
                           os.path.abspath("no-unit"), "--today", "2026-11-22"], cwd="in",
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr is not None
            last = next(line for line in server.stderr if "cora@" in line)
        finally:
            server.terminate()
    confirm("serve sends by itself, after STARTTLS and a login",
            "was sent" in last and len(office.collect()) == 3)
    remind("2026-11-23", "--smtp", f"smtps://127.0.0.1:{SMTPS_PORT}", "--ca", "server.pem")
    confirm("mail also goes by TLS from the start", len(office.collect()) == 3)
    confirm("the archive does not hold the password",
            not any(SECRET.encode() in path.read_bytes() for path in Path("fleet").glob("*.*")))


def judge_login(server: Any, session: Any, envelope: Any, method: str, given: Any) -> Any:
    return AuthResult(success=given == (b"firm", SECRET.encode()), handled=False)


def servers_of(office: Office) -> list[Any]:
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=invented", "-addext",
                    "subjectAltName=IP:127.0.0.1", "-keyout", "server.key", "-out", "server.pem"],
                   check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain("server.pem", "server.key")
    return [Controller(office, "127.0.0.1", PLAIN_PORT, server_hostname="localhost"),
            Controller(office, "127.0.0.1", SMTPS_PORT, ssl_context=tls),
            Controller(office, "127.0.0.1", TLS_PORT, server_hostname="localhost", tls_context=tls,
                       require_starttls=True, auth_required=True, authenticator=judge_login)]


def main() -> None:
    if "TACHO_PRIVATE_NAMESPACE" not in os.environ:
        sys.exit("run this through scripts/check-remind, which gives it a network of its own")
    logging.disable()
    office = Office()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for server in servers_of(office):
            server.start()
        check_digests(office, invent_firm())
        check_login(office)


if __name__ == "__main__":
    main()
