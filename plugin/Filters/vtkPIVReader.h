/**
 * @class vtkPIVReader
 * @brief Reads the text exports of PIV programs as an image, or a time series of images.
 *
 * The output has the point arrays "velocity" and "vtkValidPointMask", and the files' other columns.
 * A single file has no time. After an error the output is empty. See docs/piv-reader.md.
 */
#ifndef vtkPIVReader_h
#define vtkPIVReader_h

#include "vtkFCTransportFiltersModule.h"

#include <vtkImageAlgorithm.h>

#include <memory>

class VTKFCTRANSPORTFILTERS_EXPORT vtkPIVReader : public vtkImageAlgorithm
{
public:
    static vtkPIVReader *New();
    vtkTypeMacro(vtkPIVReader, vtkImageAlgorithm);
    void PrintSelf(ostream &os, vtkIndent indent) override;

    /** Whether the content is PIV data, whatever the file is called. */
    int CanReadFile(const char *name);

    /** The files may be added in any order. */
    void AddFileName(const char *name);
    void RemoveAllFileNames();

    /** Time between files. 0 takes the times from the files. */
    vtkSetMacro(FrameInterval, double);
    vtkGetMacro(FrameInterval, double);

    /** Gives velocity in the positions' length unit per second, where the file names both. */
    vtkSetMacro(ConvertUnits, bool);
    vtkGetMacro(ConvertUnits, bool);

    /** Mirrors the rows within the same bounds. The sign of v is left to NegateV. */
    vtkSetMacro(FlipY, bool);
    vtkGetMacro(FlipY, bool);

    vtkSetMacro(NegateV, bool);
    vtkGetMacro(NegateV, bool);

    /** Vectors that are exactly zero are invalid. */
    vtkSetMacro(ZeroIsMasked, bool);
    vtkGetMacro(ZeroIsMasked, bool);

    /** Adds the files whose names differ from that of a single file only in digits. */
    vtkSetMacro(FindSeries, bool);
    vtkGetMacro(FindSeries, bool);

    /** Column names to use in place of the file's, such as "x[mm] y[mm] u[m/s] v[m/s]". */
    vtkSetStringMacro(Columns);
    vtkGetStringMacro(Columns);

protected:
    vtkPIVReader();
    ~vtkPIVReader() override;

    int RequestInformation(vtkInformation *, vtkInformationVector **,
                           vtkInformationVector *outputs) override;
    int RequestData(vtkInformation *, vtkInformationVector **,
                    vtkInformationVector *outputs) override;

private:
    vtkPIVReader(const vtkPIVReader &) = delete;
    void operator=(const vtkPIVReader &) = delete;

    void Open(vtkInformation *information);
    void Read(vtkInformation *information, vtkImageData *output);
    void Report(const char *error);

    double FrameInterval = 0;
    bool ConvertUnits = true;
    bool FlipY = false;
    bool NegateV = false;
    bool ZeroIsMasked = true;
    bool FindSeries = false;
    char *Columns = nullptr;

    struct Internals;
    std::unique_ptr<Internals> State;
};

#endif
