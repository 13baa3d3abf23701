function optcheck_serve ()
  % Answer the grader's calls with the functions that optcheck_entry.m leads to.
  warning ("off", "all");
  crash_dumps_octave_core (false);
  missing_function_hook ("optcheck_undefined");
  settings = optcheck_settings ();
  optcheck_pcg ();
  if (! isempty (settings.first))
    addpath (settings.first{:});
  end
  if (! isempty (settings.last))
    addpath (settings.last{:}, "-end");
  end
  % A solver that draws random numbers must get the same marks every time.
  rand ("state", 0);
  randn ("state", 0);
  try
    optcheck_entry ("0");
  catch failure
    message = regexprep (strtrim (failure.message), '\n\s*\n', "\n");
    message = regexprep (message, 'function handle = optcheck_entry[^;]*; (end, )? ?', "");
    optcheck_send ("error", "message", message, "syntax", true);
    return;
  end
  optcheck_send ("ready", "version", 1);
  % Each call is a frame of text (see frames.py). A stop that comes too late has none.
  while (! isempty (head = fread (stdin, 2, "double")) && head(2) > 0)
    answer (eval (fread (stdin, [1, head(2)], "uint8=>char")));
  end
end

function answer (call)
  outputs = cell (1, call.outputs);
  try
    given = eval (call.values);
    given = [{optcheck_entry(call.callee)}, given];
    for i = 1:numel (call.replaced)
      each = call.replaced{i};
      replace (each.name, feval (optcheck_entry (each.handle), given{:}), each.variable);
    end
    solver = optcheck_entry (call.handle);
    if (call.outputs > 0)
      [outputs{:}] = solver (given{:});
    else
      solver (given{:});
    end
  catch failure
    message = regexprep (__u8_validate__ (failure.message), 'optcheck_entry>| near line \d+, column \d+', "");
    % Octave does not call its hook for a function that is sought by a handle or by text.
    sought = '(?:find function for @|feval: function '')([\w.]+)';
    for name = regexp (message, sought, "tokens", "once")
      optcheck_undefined (name{1}, failure.stack);
    end
    stack = optcheck_frames (failure.stack);
    optcheck_send ("error", "message", ["an error: " message], "stack", stack);
    return;
  end
  part = {@answer_part, @thinned}{1 + call.whole};
  outputs = cellfun (part, outputs, "UniformOutput", false);
  optcheck_send ("return", "result", tagged (outputs, 8));
end

function replace (optcheck_name, optcheck_value, optcheck_is_variable)
  if (optcheck_is_variable)
    eval (sprintf ("global %s; %s = optcheck_value;", optcheck_name, optcheck_name));
  else
    optcheck_replacement (optcheck_name, optcheck_value);
  end
end

function value = answer_part (value)
  % A history in a struct may be large, and is no part of a contract's answer.
  if (iscell (value) && isscalar (value))
    value = {answer_part(value{1})};
  elseif (isstruct (value) && isscalar (value))
    bulky = structfun (@(field) iscell (field) || isstruct (field) || numel (field) > 1e4, value);
    value = rmfield (value, fieldnames (value)(bulky));
  end
end

function value = thinned (value)
  % A very long history keeps its start, which shows the method, and its end, which is the answer.
  [count, along] = max (size (value));
  if (! isobject (value) && (count > 1000 || (count > 202 && numel (value) > 2e4)))
    places = repmat ({":"}, 1, ndims (value));
    places{along} = [1:200, count-1:count];
    value = value(places{:});
  end
  if (iscell (value))
    value = cellfun (@thinned, value, "UniformOutput", false);
  elseif (isstruct (value) && isscalar (value))
    value = structfun (@thinned, value, "UniformOutput", false);
  end
end

function value = tagged (value, depth)
  % JSON has one kind of list, so a cell is wrapped to tell it from a vector.
  inner = @(part) tagged (part, depth - 1);
  if (depth == 0 || ((iscell (value) || isstruct (value)) && isempty (value)))
    value = [];
  elseif (isstruct (value) && isscalar (value))
    value = structfun (inner, value, "UniformOutput", false);
  elseif (isstruct (value))
    value = tagged (num2cell (value), depth);
  elseif (iscell (value))
    value = struct ("(cell)", {cellfun(inner, value, "UniformOutput", false)});
  end
end
