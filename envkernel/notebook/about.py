"""How the kernel describes itself, in either front end."""

from typing import Any

from .. import __version__

KERNEL_INFO: dict[str, Any] = {
    "implementation": "envkernel",
    "implementation_version": __version__,
    "banner": "Scheme with visible environments. Type %help for the magics.",
    "help_links": [],
    "language_info": {
        "name": "scheme",
        "version": "R7RS",
        "mimetype": "text/x-scheme",
        "file_extension": ".scm",
        "codemirror_mode": "scheme",
        "pygments_lexer": "scheme",
    },
}
FRAMES_PANEL = "envkernel.frames"  # The target of the panel's comms.
