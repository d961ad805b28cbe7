/** What a terminal can show. */
export interface Screen {
  readonly width: number;
  readonly color: boolean;
  readonly unicode: boolean;
}

const styled =
  (on: number, off: number) =>
  (text: string, screen: Screen): string =>
    screen.color && text ? `\x1b[${on}m${text}\x1b[${off}m` : text;

export const bold = styled(1, 22);
export const dim = styled(2, 22);
export const italic = styled(3, 23);

export const ellipsisOn = (screen: Screen): string => (screen.unicode ? '…' : '...');
export const ruleOn = (screen: Screen, width: number): string => (screen.unicode ? '─' : '-').repeat(width);
