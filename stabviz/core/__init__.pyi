# The one list of this package's names. lazy_loader reads it at run time, and so do editors and type checkers.

from . import arrays as arrays
from . import atmosphere as atmosphere
from . import bands as bands
from . import classes as classes
from . import convection as convection
from . import dispersion as dispersion
from . import energy as energy
from . import gaussian as gaussian
from . import lid as lid
from . import mast as mast
from . import onsite as onsite
from . import parcel as parcel
from . import particles as particles
from . import pasquill as pasquill
from . import plume as plume
from . import rise as rise
from . import sigmas as sigmas
from . import sky as sky
from . import smith as smith
from . import solar as solar
from . import surface as surface
from . import textbook as textbook
from . import turner as turner
from . import vane as vane
