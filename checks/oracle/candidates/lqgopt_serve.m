function lqgopt_serve()
% Answers each request.mat with an answer.mat, by calling op_NAME. octave.py is the other side.
% It keeps to what Octave and MATLAB have in common.
  exchange = getenv('LQGOPT_EXCHANGE');
  addpath(getenv('LQGOPT_CANDIDATE'));
  request = fullfile(exchange, 'request.mat');
  draft = fullfile(exchange, 'draft-answer.mat');
  move = @movefile;
  if exist('OCTAVE_VERSION', 'builtin')
    move = @rename;  % Octave's movefile starts a shell.
    crash_dumps_octave_core(false);
  end
  while exist(exchange, 'dir')
    if exist(request, 'file')
      asked = load(request);
      delete(request);
      reply = answer(asked.op, asked.given);
      save(draft, 'reply', '-v6');
      move(draft, fullfile(exchange, 'answer.mat'));
    else
      pause(0.001);
    end
  end
end

function reply = answer(op, given)
  try
    out = feval(['op_' op], given);
    reply.output = numbers_only(out);
  catch failure
    if strcmp(failure.identifier, 'lqgopt:unsupported')
      reply.unsupported = true;
    elseif is_mistake(failure)
      place = failure.stack(1);
      reply.crash = sprintf('%s (%s, line %d)', failure.message, place.name, place.line);
    else
      reply.error = ['error: ' failure.message];
    end
  end
end

function out = numbers_only(out)
% Fields that a .mat file cannot hold, such as an ss object, are no result of any op.
  if isstruct(out) && isscalar(out)
    names = fieldnames(out);
    kept = cellfun(@(name) isnumeric(out.(name)) || iscell(out.(name)), names);
    out = rmfield(out, names(~kept));
  end
end

function found = is_mistake(failure)
% An undefined name, a bad index or bad syntax is a fault of the code, and not a refusal.
  kinds = 'undefined|index|badsubscript|nonExistentField|syntax|parse';
  words = 'parse error|invalid use of|undefined';
  found = ~isempty(regexpi(failure.identifier, kinds, 'once')) ...
    || ~isempty(regexp(failure.message, words, 'once'));
end
