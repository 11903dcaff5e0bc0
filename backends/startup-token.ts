/** The activation token that the launcher left in `name`. It is taken out, since a child process must not reuse it. */
export function takeStartupToken(
  env: NodeJS.ProcessEnv,
  name: 'XDG_ACTIVATION_TOKEN' | 'DESKTOP_STARTUP_ID',
): string | undefined {
  const token = env[name];
  // Unlike `delete`, this does not throw for a frozen object.
  Reflect.deleteProperty(env, name);
  return token && token.length <= 1000 ? token : undefined;
}
