"""zeep, xmllint, openssl and aiosmtpd against tacho and its stand-in. scripts/check-eld runs it."""

import email
import json
import logging
import os
import smtplib
import ssl
import subprocess
import sys
import tempfile
from email.message import EmailMessage
from pathlib import Path
from typing import Any

import zeep
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from lxml import etree

TACHO = str(Path(sys.argv[1]).resolve())
DEVICE = ["--registration", "ZZ01", "--identifier", "INVENT"]
MAIL = ["--mail-from", "device@maker.invalid", "--mail-to", "eld@stand-in.invalid",
        "--mail-cert", "fmcsa/mailbox.pem"]
COMMENT = "US <1> & 2"
SMTP_PORT = 2525


def require(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"check-eld: it is not so that {claim}")
    print(f"ok: {claim}")


def run(*words: str, status: int = 0) -> str:
    ended = subprocess.run(words, capture_output=True, text=True, check=False)
    if ended.returncode != status:
        sys.exit(f"check-eld: {' '.join(words)} gave {ended.returncode}:\n{ended.stderr}")
    return ended.stdout


def kept_files() -> list[bytes]:
    return [path.read_bytes() for path in Path("fmcsa/submissions").glob("*/*.csv")]


def new_transport() -> Any:
    transport = zeep.Transport(timeout=30, operation_timeout=30)
    transport.session.trust_env = False
    transport.session.verify = "fmcsa/server.pem"
    transport.session.cert = ("maker.pem", "maker.key")
    return transport


def point_at(wsdl: bytes, url: str) -> bytes:
    """The WSDL with the stand-in's address in the place of its own."""
    tree = etree.fromstring(wsdl)
    for address in tree.iter("{*}address"):
        address.set("location", url)
    for address in tree.iter("{*}Address"):
        address.text = url
    links = tree.xpath("//@schemaLocation | //@location")
    require(set(links) == {url}, "the WSDL imports nothing, and leads only to the stand-in")
    return bytes(etree.tostring(tree))


def call_with_zeep(wsdl: str, log: bytes) -> None:
    service = zeep.Client(wsdl, transport=new_transport()).service
    device = {"ELDIdentifier": "INVENT", "ELDRegistrationId": "ZZ01"}
    pong = service.Ping(data=device)
    require((pong.Status, pong.Boradcast) == ("Success", "Simulated"), "zeep's ping succeeds")

    submission = {**device, "OutputFileBody": log.decode(), "OutputFileComment": COMMENT,
                  "OutputFilename": "Simul2306101226-000000000.csv", "Version": "V1"}
    before = kept_files().count(log)
    answer = service.Submit(data=submission)
    require(answer.Status == "Information" and kept_files().count(log) == before + 1,
            "the file that zeep submits arrives byte for byte")

    changed = log.decode().replace(",IA,", ",AI,")
    answer = service.Submit(data={**submission, "OutputFileBody": changed, "Test": True})
    errors = [(one.Message, one.Line, one.Start, one.End)
              for one in answer.Errors.ValidationError if one.ErrorType == "Error"]
    require(answer.Status == "Error" and errors == [("Invalid Value", 2, 29, 30)]
            and answer.ErrorCount == len(answer.Errors.ValidationError),
            "zeep reads an error with its line and columns")


def write_schemas(wsdl: bytes) -> str:
    """Writes each schema to a file, and returns that of the operations."""
    schemas = list(etree.fromstring(wsdl).iter("{*}schema"))
    names = {one.get("targetNamespace"): f"schema-{i}.xsd" for i, one in enumerate(schemas)}
    for schema in schemas:
        for link in schema.iter("{*}import"):
            link.set("schemaLocation", names[link.get("namespace")])
        Path(names[schema.get("targetNamespace")]).write_bytes(etree.tostring(schema))
    return names[etree.fromstring(wsdl).get("targetNamespace")]


def validate(schema: str, envelope: bytes, status: int = 0) -> None:
    Path("body.xml").write_bytes(etree.tostring(etree.fromstring(envelope).find("{*}Body")[0]))
    run("xmllint", "--nonet", "--noout", "--schema", schema, "body.xml", status=status)


def validate_with_xmllint(wsdl: bytes, url: str) -> None:
    schema = write_schemas(wsdl)
    for command in (["ping", *DEVICE], ["send", "log.csv", "--test"]):
        run(TACHO, "eld", *command, "--key", "maker.key", "--url", url, "-o", "request.xml")
        request = Path("request.xml").read_bytes()
        answer = new_transport().post(url, request, {"Content-Type": "application/soap+xml"})
        validate(schema, request)
        validate(schema, answer.content)
        validate(schema, request.replace(b"ELDIdentifier", b"EldIdentifier"), status=3)
        print(f"ok: xmllint finds our {command[0]} and its answer valid, and a misspelt one not")


class Mailbox:
    """What aiosmtpd delivers to."""

    def __init__(self) -> None:
        self.mails: list[bytes] = []

    async def handle_DATA(self, server: Any, session: Any, envelope: Any) -> str:
        self.mails.append(envelope.original_content)
        return "250 OK"


def check_login(server: Any, session: Any, envelope: Any, method: str, login: Any) -> Any:
    return AuthResult(success=(login.login, login.password) == (b"maker", b"invented"),
                      handled=False)


def mail_through_real_server() -> bytes:
    mailbox = Mailbox()
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain("fmcsa/server.key")
    server = Controller(mailbox, hostname="127.0.0.1", port=SMTP_PORT, server_hostname="localhost",
                        tls_context=tls, require_starttls=True, auth_required=True,
                        authenticator=check_login)
    send = [TACHO, "eld", "send", "log.csv", "--test", "--key", "maker.key", *MAIL, "--smtp",
            f"smtp://127.0.0.1:{SMTP_PORT}", "--smtp-user", "maker", "--smtp-password", "password"]
    # It would print the handshake that is meant to fail.
    logging.getLogger("mail.log").setLevel(logging.CRITICAL)
    server.start()
    try:
        run(*send, status=4)
        require(not mailbox.mails, "no mail goes to a server whose certificate is not trusted")
        run(*send, "--ca", "fmcsa/server.pem")
    finally:
        server.stop()
    require(len(mailbox.mails) == 1, "aiosmtpd takes our mail, after STARTTLS and a login")
    return mailbox.mails[0]


def open_with_openssl(mail: bytes, log: bytes) -> None:
    Path("mail.eml").write_bytes(mail)
    run("openssl", "cms", "-verify", "-in", "mail.eml", "-CAfile", "maker.pem", "-out", "sealed")
    require("aes-256-cbc" in run("openssl", "cms", "-cmsout", "-print", "-in", "sealed"),
            "openssl verifies the signature, and finds AES-256 within")
    run("openssl", "cms", "-decrypt", "-in", "sealed", "-recip", "fmcsa/mailbox.pem",
        "-inkey", "fmcsa/mailbox.key", "-out", "opened")
    _, comment, attachment = email.message_from_bytes(Path("opened").read_bytes()).walk()
    require(email.message_from_bytes(mail)["Subject"] == "TEST: ELD records from ZZ01:INVENT"
            and comment.get_payload(decode=True) == COMMENT.encode()
            and attachment.get_filename() == "Simul2306101226-000000000.csv"
            and attachment.get_payload(decode=True) == log,
            "openssl decrypts it to the comment and the file, byte for byte")


def mail_from_openssl(port: int, log: bytes) -> None:
    contents = EmailMessage()
    contents.set_content(COMMENT)
    contents.add_attachment(log, maintype="application", subtype="octet-stream", filename="a.csv")
    Path("plain").write_bytes(bytes(contents))
    run("openssl", "cms", "-encrypt", "-aes256", "-in", "plain", "-out", "sealed",
        "fmcsa/mailbox.pem")
    mail = run("openssl", "cms", "-sign", "-in", "sealed", "-signer", "maker.key",
               "-from", "device@maker.invalid", "-subject", "ELD records from ZZ01:INVENT")
    before = kept_files().count(log)
    with smtplib.SMTP("127.0.0.1", port, local_hostname="localhost", timeout=30) as client:
        client.sendmail("device@maker.invalid", "eld@stand-in.invalid", mail)
    require(kept_files().count(log) == before + 1, "the stand-in opens a mail made by openssl")


def verify_as_documented(log: bytes) -> None:
    lines = log.split(b"\r")
    registration, identifier, value, comment, _ = lines[7].split(b",")
    lines[7] = b",".join([registration, identifier, b"", comment, b""])
    lines[-2] = b""
    Path("signed").write_bytes(b"\r".join(lines))
    Path("signature").write_bytes(bytes.fromhex(value.decode()))
    run("openssl", "x509", "-in", "maker.pem", "-pubkey", "-noout", "-out", "public")
    run("openssl", "dgst", "-sha256", "-verify", "public", "-signature", "signature", "signed")
    print("ok: openssl verifies the authentication value by the documented method")


def use_keys_from_openssl(url: str) -> None:
    run("openssl", "pkcs12", "-export", "-in", "maker.key", "-passout", "file:password",
        "-out", "maker.pfx")
    run("openssl", "pkey", "-in", "maker.key", "-aes256", "-passout", "file:password",
        "-out", "locked.key")
    for key in (["maker.pfx"], ["locked.key", "--cert", "maker.pem"]):
        ping = [TACHO, "eld", "ping", *DEVICE, "--url", url, "--ca", "fmcsa/server.pem",
                "--key", *key]
        run(*ping, status=3)
        run(*ping, "--key-password", "password")
    print("ok: keys that openssl has locked serve with their password, and not without")


def check_all(ways: dict[str, str], log: bytes, other_wsdl: bytes | None) -> None:
    url = ways["url"]
    call_with_zeep(f"{url}?wsdl", log)
    validate_with_xmllint(new_transport().load(f"{url}?wsdl"), url)
    open_with_openssl(mail_through_real_server(), log)
    mail_from_openssl(int(ways["smtp"].rsplit(":", 1)[1]), log)
    verify_as_documented(log)
    use_keys_from_openssl(url)
    if other_wsdl is not None:
        print("With the WSDL that was given:")
        Path("other.wsdl").write_bytes(point_at(other_wsdl, url))
        call_with_zeep("other.wsdl", log)
        validate_with_xmllint(other_wsdl, url)


def main() -> None:
    if "TACHO_PRIVATE_NAMESPACE" not in os.environ:
        sys.exit("run this through scripts/check-eld, which gives it a network of its own")
    other_wsdl = Path(sys.argv[2]).read_bytes() if len(sys.argv) > 2 else None
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        Path("password").write_text("invented\n")
        run(TACHO, "eld", "keygen")
        run(TACHO, "sim", "eld", "--today", "2026-10-12", "-o", "invented.csv")
        Path("log.json").write_text(run(TACHO, "eld", "decode", "invented.csv"))
        run(TACHO, "eld", "write", "log.json", "--key", "maker.key", "--comment", COMMENT,
            "-o", "log.csv")
        with subprocess.Popen([TACHO, "sim", "fmcsa", "--json", "--broadcast", "Simulated",
                               "--register", "ZZ01:INVENT=maker.pem"],
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as stand_in:
            try:
                assert stand_in.stdout is not None
                check_all(json.loads(stand_in.stdout.readline()), Path("log.csv").read_bytes(),
                          other_wsdl)
            finally:
                stand_in.terminate()


if __name__ == "__main__":
    main()
