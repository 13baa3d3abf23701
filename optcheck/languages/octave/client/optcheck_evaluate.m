function [value, varargout] = optcheck_evaluate (request, repeatable, x, varargin)
  % The grader's function at x. This runs very often, and each call of a function costs several
  % microseconds, so the usual case makes few. frames.py describes the reply.
  %
  % The latest values of repeatable functions are kept. The grader is told of each use of one, but
  % only with the next message. A call without arguments comes before any other kind of message.
  persistent asked told slot unsent left;
  if (nargin < 3)
    if (nargin > 0)
      error ("the function was called without a point");
    end
    % A solver may say `clear all`.
    mlock ();
    puts (repeated (unsent));
    [asked, told, slot, unsent, left] = deal (cell (1, 16), cell (1, 16), 0, "", 0);
    return;
  elseif (nargin > 3)
    x = joined ([{x}, varargin]);
  end
  if (! isreal (x))
    error ("the function takes real numbers, but was given a complex or other value");
  end
  % The number of rows comes first, since a vector that is returned takes the shape of x.
  line = [request sprintf("%.17g ", rows (x), x) "\"}\n"];
  if (left && any (known = strcmp (line, asked)))
    left--;
    unsent = [unsent line];
    [value, varargout] = told{find (known, 1)}{:};
    return;
  elseif (isempty (unsent))
    puts (line);
  else
    puts ([repeated(unsent) line]);
    unsent = "";
  end
  % If the grader refuses this value, it is to decide on the next one too.
  left = 0;
  varargout = {};
  fflush (1);
  head = fread (0, 2, "double");
  if (head(1) == 0)
    value = head(2);
  elseif (head(1) > 0)
    value = array (head, x);
  elseif (head(1) == -1)
    for i = 1:head(2)
      head = fread (0, 2, "double");
      if (head(1) == 0)
        varargout{i} = head(2);
      else
        varargout{i} = array (head, x);
      end
    end
    value = varargout{1};
    varargout(1) = [];
  elseif (head(1) == -2)
    error ("%s", fread (0, [1, head(2)], "uint8=>char"));
  else
    % An error could be caught by the solver, and the loop would go on.
    optcheck_send ("error", "message", "stopped", "stack", optcheck_frames (dbstack ("-completenames")));
    exit (1);
  end
  % After so many kept values the grader is asked anyway, so that it can end an endless loop.
  left = 100;
  if (repeatable)
    slot = slot * (slot < 16) + 1;
    asked{slot} = line;
    told{slot} = {value, varargout};
  end
end

function text = repeated (lines)
  text = strrep (["" lines], '"evaluate"', '"repeated"');
end

function x = joined (parts)
  % f(x, y) is f([x; y]). An empty extra, such as unused options, changes nothing.
  parts(cellfun ("isempty", parts)) = [];
  if (isscalar (parts))
    x = parts{1};
  else
    parts = cellfun (@(part) part(:), parts, "UniformOutput", false);
    x = vertcat (parts{:});
  end
end

function value = array (head, x)
  % A flat vector takes the shape of the argument, or at least its direction.
  if (head(1) == 1)
    value = reshape (fread (0, head(2), "double"), size (x));
  elseif (head(1) == 2)
    value = fread (0, head(2), "double");
    if (rows (x) == 1 && columns (x) > 1)
      value = value.';
    end
  else
    value = fread (0, fread (0, 2, "double").', "double");
  end
end
