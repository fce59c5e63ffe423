from . import filters as filters
from . import fir as fir
from . import formulas as formulas
from . import iir as iir
from . import signals as signals
from . import steps as steps
from . import structures as structures
from . import transforms as transforms
