import type { Player, PlayerOptions } from './contract.js';

/** Opens a path or a URL with GStreamer. The player starts paused, on the first frame. */
export async function openPlayer(source: string | URL, options: PlayerOptions = {}): Promise<Player> {
  return (await import('./player.js')).GstPlayer.open(source, options);
}
