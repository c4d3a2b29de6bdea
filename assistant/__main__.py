"""Where the program starts."""

import gc


def main() -> None:
    gc.disable()  # What is imported lives until the end; searching it for cycles would only slow the start.
    from assistant import cli

    gc.freeze()
    gc.enable()
    cli.main()


if __name__ == "__main__":
    main()
