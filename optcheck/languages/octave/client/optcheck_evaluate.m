function [value, varargout] = optcheck_evaluate (request, x, varargin)
  % The grader's function at x. This runs very often, so the usual case makes few calls.
  if (nargin > 2)
    x = joined ([{x}, varargin]);
  end
  if (! isreal (x))
    error ("the function takes real numbers, but was given a complex or other value");
  end
  at = sprintf ("%.17g,", x)(1:end-1);
  if (any (at > "9" & at != "e"))
    at = optcheck_spelt (at);
  end
  puts ([request at "]}\n"]);
  fflush (1);
  reply = fscanf (0, ' %[^\n]', "C");
  % {"optcheck":"value","value": has 28 characters. Any other reply is an Octave expression.
  if (reply(1) != "{")
    outputs = several (eval (reply), x);
    [value, varargout] = deal (outputs{1}, outputs(2:end));
  elseif (reply(29) != "[")
    value = sscanf (reply(29:end), "%f");
    if (isempty (value))
      value = optcheck_numbers (reply(29:end));
    end
  elseif (reply(30) == "[")
    value = optcheck_numbers (reply(29:end));
  else
    numbers = sscanf (reply(30:end), "%f,");
    if (numel (numbers) == numel (x))
      value = reshape (numbers, size (x));
    else
      value = shaped (reply(29:end), x);
    end
  end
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

function value = shaped (text, x)
  % A flat vector takes the shape of the argument, or at least its direction.
  value = optcheck_numbers (text);
  if (text(1) == "[" && text(2) != "[")
    if (numel (value) == numel (x))
      value = reshape (value, size (x));
    elseif (rows (x) == 1 && columns (x) > 1)
      value = value.';
    end
  end
end

function outputs = several (reply, x)
  % Any reply but a single value.
  if (strcmp (reply.optcheck, "outputs"))
    outputs = cellfun (@(text) shaped (text, x), reply.texts, "UniformOutput", false);
    return;
  end
  if (strcmp (reply.optcheck, "stop"))
    % An error could be caught by the solver, and the loop would go on.
    optcheck_send ("error", "message", "stopped", "stack", optcheck_frames (dbstack ("-completenames")));
    exit (1);
  end
  error ("%s", reply.message);
end
