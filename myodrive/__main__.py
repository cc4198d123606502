"""The way in for both `myodrive` and `python -m myodrive`."""

import sys

from myodrive.shadowing import ShadowedError, guarded


def main() -> None:
    try:
        with guarded():
            from myodrive.cli import main as run  # only now, because it imports what may be hidden

            run()
    except ShadowedError as shadowed:
        sys.exit(str(shadowed))


if __name__ == "__main__":
    main()
