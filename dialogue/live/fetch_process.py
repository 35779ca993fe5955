"""A program of its own, which fetches files from Hugging Face. Nothing imports it.

The hub's client reads its settings once, from the environment, so only in a new process can we be sure that its
telemetry is off. The input is the JSON that `voice_files` writes. Progress goes to standard error, and the reason for a
failure to standard output. A file gets its name only when it is whole and has the right digest.
"""

import hashlib
import json
import shutil
import sys
from functools import partial
from pathlib import Path

NO_SUCH_FILE = 4  # an exit status


class FetchError(Exception):
    def __init__(self, reason: str, status: int = 1) -> None:
        super().__init__(reason)
        self.status = status


def has_digest(path: Path, digest: str) -> bool:
    """The hub lists a large file by its SHA-256, and a small one by its name in git, which is a SHA-1."""
    if not path.is_file():
        return False
    start = hashlib.sha256() if len(digest) == 64 else hashlib.sha1(b"blob %d\0" % path.stat().st_size)
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: start).hexdigest() == digest


def listed(repository: str, revision: str, file: str) -> tuple[str, int]:
    """A file's digest and size. Unlike a download, this tries only once, so that a missing network is soon known."""
    from huggingface_hub import constants, errors, get_hf_file_metadata, hf_hub_url

    if constants.HF_HUB_OFFLINE:
        raise FetchError("HF_HUB_OFFLINE is set")
    url = hf_hub_url(repository, file, revision=revision)
    try:
        found = get_hf_file_metadata(url, token=False, timeout=constants.HF_HUB_ETAG_TIMEOUT)
    except errors.HfHubHTTPError as error:
        status = error.response.status_code
        is_missing = status == 404 and not isinstance(error, errors.RevisionNotFoundError)
        raise FetchError(f"Hugging Face answered with status {status}", NO_SUCH_FILE if is_missing else 1) from None
    except Exception as error:  # each release of the client has its own errors for the network
        raise FetchError(f"Hugging Face cannot be reached ({error})") from None
    return found.etag or "", found.size or 0


def fetch(repository: str, revision: str, files: dict[str, str | None], folder: str, title: str) -> None:
    places = {file: Path(folder, Path(file).name) for file in files}
    unsure = [file for file, digest in files.items() if not (digest and has_digest(places[file], digest))]
    if not unsure:
        return
    from filelock import FileLock
    from huggingface_hub import hf_hub_download

    listings = {file: listed(repository, revision, file) for file in unsure}
    digests = {file: files[file] or listings[file][0] for file in unsure}
    Path(folder).mkdir(parents=True, exist_ok=True)
    with FileLock(Path(folder, ".lock")):  # a server's workers all start at once
        missing = [file for file in unsure if not has_digest(places[file], digests[file])]
        if missing:
            megabytes = sum(listings[file][1] for file in missing) / 1e6
            print(f"Fetching {title} from Hugging Face, once ({megabytes:.0f} MB).", file=sys.stderr, flush=True)
        scratch = Path(folder, ".partial")  # not the client's shared cache, whose copy may be the damaged one
        download = partial(hf_hub_download, revision=revision, local_dir=scratch, cache_dir=scratch, token=False)
        try:
            for file in missing:
                path = Path(download(repository, file))
                if not has_digest(path, digests[file]):
                    raise FetchError(f"{path.name} came with the wrong checksum, and was not kept")
                path.replace(places[file])
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


def main() -> int:
    try:
        fetch(**json.load(sys.stdin))
    except KeyboardInterrupt:
        return 1
    except Exception as error:  # whatever it is, the user is to get one line
        print("".join(str(error).strip().splitlines()[:1]) or type(error).__name__)
        return error.status if isinstance(error, FetchError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
