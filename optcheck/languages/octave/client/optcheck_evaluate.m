function value = optcheck_evaluate (request, x)
  % The grader's function at x. This runs very often, so the usual case makes few calls.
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
  % {"optcheck":"value","value": has 28 characters.
  if (reply(14) != "v")
    refuse (jsondecode (reply));
  elseif (reply(29) != "[")
    value = sscanf (reply(29:end), "%f");
    if (isempty (value))
      value = optcheck_numbers (reply(29:end));
    end
  elseif (reply(30) == "[")
    value = optcheck_numbers (reply(29:end));
  else
    numbers = sscanf (reply(30:end), "%f,");
    if (numel (numbers) != numel (x))
      numbers = optcheck_numbers (reply(29:end));
    end
    value = reshape (numbers, size (x));
  end
end

function refuse (reply)
  if (strcmp (reply.optcheck, "stop"))
    % An error could be caught by the solver, and the loop would go on.
    optcheck_send ("error", "message", "stopped", "stack", optcheck_frames (dbstack ("-completenames")));
    exit (1);
  end
  error ("%s", reply.message);
end
