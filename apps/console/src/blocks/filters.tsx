import { NativeSelect, TextInput } from '@mantine/core';
import { useState } from 'react';
import { useSearchParams } from 'react-router';
import { inWords } from '../format/words.js';

export interface Filter<Name extends string = string> {
  /** The parameter, in the page's URL and in the API's alike. */
  name: Name;
  label?: string;
  choices?: readonly string[];
  /** What applies while the URL says nothing. A choice then offers "All" as every value at once. */
  preset?: string;
  /** One of the choices always applies, so there is no "All". */
  single?: boolean;
  placeholder?: string;
  width?: number;
  /** It is shown only when a link has set it. */
  linkOnly?: boolean;
}

export const DATE_FORMAT = 'YYYY-MM-DD';
export const MEMBER = { name: 'member', width: 76 } as const;
export const SYMBOL = { name: 'symbol', width: 76 } as const;
export const BUSINESS_DATE = { name: 'businessDate', placeholder: DATE_FORMAT } as const;

export function useFilters(filters: Filter[]) {
  const [params, setParams] = useSearchParams();
  const values = Object.fromEntries(filters.map(({ name, preset }) => [name, params.get(name) || preset]));

  function change(changes: Record<string, string>): void {
    // The address bar is ahead of `params` when one filter is left for the next.
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    setParams(next);
  }

  return {
    values,
    isNarrowed: filters.some(({ name }) => params.get(name)),
    clear: () => change(Object.fromEntries(filters.map(({ name }) => [name, '']))),
    inputs: filters
      .filter(({ name, linkOnly }) => !linkOnly || values[name])
      .map((filter) => {
        const Input = filter.choices ? ChoiceFilter : TextFilter;
        const onChange = (value: string) => change({ [filter.name]: value });
        return <Input key={filter.name} filter={filter} value={values[filter.name] ?? ''} onChange={onChange} />;
      }),
  };
}

interface InputProps {
  filter: Filter;
  value: string;
  onChange: (value: string) => void;
}

function ChoiceFilter({ filter, value, onChange }: InputProps) {
  const { name, label = inWords(name), choices = [], preset, single } = filter;
  const options = [
    ...(single ? [] : [{ value: preset ? choices.join() : '', label: 'All' }]),
    ...choices.map((choice) => ({ value: choice, label: inWords(choice) })),
  ];
  for (const several of [preset, value]) {
    if (several && !options.some((option) => option.value === several))
      options.push({ value: several, label: several.split(',').map(inWords).join(', ') });
  }
  return <NativeSelect label={label} data={options} value={value} onChange={(event) => onChange(event.target.value)} />;
}

/** It applies on Enter or on leaving, since half a date or half an id matches nothing. */
function TextFilter({
  filter: { name, label = inWords(name), placeholder, width = 112 },
  value,
  onChange,
}: InputProps) {
  const [typed, setTyped] = useState<string>();

  function apply(): void {
    if (typed !== undefined && typed.trim() !== value) onChange(typed.trim());
    setTyped(undefined);
  }

  return (
    <TextInput
      label={label}
      placeholder={placeholder}
      w={width}
      value={typed ?? value}
      onChange={(event) => setTyped(event.target.value)}
      onBlur={apply}
      onKeyDown={(event) => event.key === 'Enter' && apply()}
    />
  );
}
