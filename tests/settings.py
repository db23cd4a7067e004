"""The product's settings, kept away from the user's own data."""

import atexit
import os
import shutil
import tempfile

os.environ["RISKREG_HOME"] = tempfile.mkdtemp(prefix="riskreg-tests-")
atexit.register(shutil.rmtree, os.environ["RISKREG_HOME"], ignore_errors=True)

from riskreg.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # spares each test client a scan of every static file
