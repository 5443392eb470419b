import { parseChoice } from '../../solver/spelling.js';
import { defineCommand } from './command.js';
import { optional } from './flags.js';
import { print } from './terminal.js';

/** Each asks carseq for commands and flags, and leaves file names to the shell. */
const ASK = 'env SHELL=bash ZSH_NAME= carseq --get-yargs-completions';
const SCRIPTS = {
  bash: `_carseq() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} IFS=$'\\n'
  [[ $word == -* || $COMP_CWORD == 1 || $before == instances || $before == help ]] || return 0
  COMPREPLY=($(compgen -W "$(${ASK} "\${COMP_WORDS[@]:0:COMP_CWORD+1}" 2>/dev/null)" -- "$word"))
}
complete -o default -F _carseq carseq`,
  zsh: `_carseq() {
  if [[ $PREFIX == -* || $CURRENT == 2 || $words[CURRENT-1] == (instances|help) ]]; then
    compadd -- \${(f)"$(${ASK} "\${(@)words[1,CURRENT]}" 2>/dev/null)"}
  else
    _files
  fi
}
compdef _carseq carseq`,
};

const SHELLS = Object.keys(SCRIPTS) as (keyof typeof SCRIPTS)[];

export const completion = defineCommand(
  (command) =>
    command
      .positional('shell', optional(`${SHELLS.join(' or ')}; default: yours`))
      .example('$0 completion >> ~/.bashrc', 'Or ~/.zshrc, after compinit'),
  ({ shell = SHELLS.find((name) => process.env.SHELL?.endsWith(name)) ?? 'bash' }) =>
    print(SCRIPTS[parseChoice(shell, SHELLS, 'shell')]),
);
