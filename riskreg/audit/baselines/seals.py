"""The digest and the seal of a sign-off, or of a signed report.

The digest binds a step to the one before it, and so to the baseline's content. Anyone can work it
out. The seal is an HMAC of the digest under the installation's secret key, which is not in the
database: writing to the database is not enough to forge one. Nor does it help to claim another
installation's key: a step that came in an archive has a receipt, which is an HMAC too.
"""

from typing import Any, Literal

from django.conf import settings
from django.utils.crypto import constant_time_compare, salted_hmac

from riskreg.audit.baselines.content import sha256
from riskreg.audit.models.baselines import Sealed
from riskreg.audit.snapshots.values import canonical, moment

Standing = Literal["local", "foreign", "unknown", "broken"]


def _hmac(text: str, key: str | bytes) -> str:
    return salted_hmac("riskreg.sign-off", text, key, algorithm="sha256").hexdigest()


def installation(key: str | bytes = "") -> str:
    """An identifier for a secret key that does not reveal it."""
    return _hmac("installation", key or settings.SECRET_KEY)[:12]


def statement(step: Sealed) -> dict[str, Any]:
    names = *step.stated, "installation"
    return {name: getattr(step, name) for name in names} | {"when": moment(step.when)}


def digest_of(step: Sealed, previous: str) -> str:
    return sha256(canonical(statement(step) | {"previous": previous}))


def seal(step: Sealed, previous: str) -> None:
    step.installation = installation()
    step.digest = digest_of(step, previous)
    step.seal = _hmac(step.digest, settings.SECRET_KEY)


def _received(step: Sealed) -> str:
    return f"received {step.baseline.project.uid} {step.digest}"


def acknowledge(step: Sealed) -> None:
    """Records that the step was imported in an archive. That does not prove who signed it."""
    step.receipt = _hmac(_received(step), settings.SECRET_KEY)


def standing(step: Sealed) -> Standing:
    """Under a key that this installation lacks, it is `foreign` with a receipt, else `unknown`."""
    keys = settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS
    for key in keys:
        if installation(key) == step.installation:
            intact = constant_time_compare(_hmac(step.digest, key), step.seal)
            return "local" if intact else "broken"
    received = step.receipt and any(
        constant_time_compare(_hmac(_received(step), key), step.receipt) for key in keys
    )
    return "foreign" if received else "unknown"
