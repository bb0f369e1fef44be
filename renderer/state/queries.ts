import {
  keepPreviousData,
  QueryClient,
  skipToken,
  useQuery,
  type UseQueryResult,
} from "@tanstack/react-query";
import { call, type InputOf, type OutputOf, type UseCaseName } from "./api.ts";

export const queryClient = new QueryClient({
  // The server is on this machine, so being offline is no reason to wait, and a failure no reason to retry.
  defaultOptions: {
    queries: {
      retry: false,
      networkMode: "always",
      staleTime: Infinity,
      gcTime: 60_000,
      structuralSharing: false,
    },
  },
});

/**
 * A use case's answer, kept until a job changes the project. It waits while `input` is undefined.
 * A `fresh` answer is about something outside the project, and is dropped once nothing shows it.
 */
export function useAnswer<Name extends UseCaseName>(
  name: Name,
  input: InputOf<Name> | undefined,
  { fresh = false } = {},
): UseQueryResult<OutputOf<Name>> {
  return useQuery<OutputOf<Name>>({
    queryKey: [name, input],
    queryFn: input === undefined ? skipToken : ({ signal }) => call(name, input, { signal }),
    ...(fresh && { gcTime: 0 }),
    placeholderData: input === undefined ? undefined : keepPreviousData,
  });
}
